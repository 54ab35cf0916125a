// Jansson's settings for WebAssembly.
#define HAVE_STDINT_H 1
