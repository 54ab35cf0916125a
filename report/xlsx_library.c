#include "report/xlsx_library.h"

#ifdef __EMSCRIPTEN__

#define LINK_FUNCTION(name) name,

const XlsxLibrary *xlsx_library(void) {
  static const XlsxLibrary linked = {EACH_XLSX_FUNCTION(LINK_FUNCTION)};
  return &linked;
}

#else

#include <dlfcn.h>
#include <pthread.h>
#include <stdbool.h>

#define LOAD_FUNCTION(name) is_loaded &= load_function(handle, #name, (void **)&library.name);

static XlsxLibrary library;
static bool is_loaded;

static bool load_function(void *handle, const char *name, void **function) {
  *function = dlsym(handle, name);
  return *function != NULL;
}

static void load_library(void) {
  void *handle = dlopen("libxlsxwriter.so." LXW_SOVERSION, RTLD_LAZY);
  is_loaded = handle != NULL;
  if (handle) {
    EACH_XLSX_FUNCTION(LOAD_FUNCTION)
  }
}

const XlsxLibrary *xlsx_library(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load_library);
  return is_loaded ? &library : NULL;
}

#endif
