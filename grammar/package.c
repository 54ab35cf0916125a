#include "grammar/package.h"

#include "base/number.h"

#include <ctype.h>
#include <expat.h>
#include <minizip/unzip.h>
#include <stdlib.h>
#include <string.h>

// XML takes about three times the room of the same table as CSV.
#define MAX_UNPACKED_BYTES (INT64_C(3) * MAX_SOURCE_BYTES)
#define DAMAGED "it is damaged or cut short"
#define TOO_LARGE "it unpacks to more than the limit of 600 MB"

enum {
  CHUNK_BYTES = 1 << 16,
  LONGEST_CONTENT = 1 << 20,
  DEEPEST_NESTING = 200,
  LONGEST_PATH = 1024,
  ENCRYPTED_FLAG = 1
};

static voidpf open_bytes(voidpf package, const void *name, int mode) {
  (void)name;
  (void)mode;
  ((Package *)package)->position = 0;
  return package;
}

static uLong copy_bytes(voidpf opaque, voidpf stream, void *buffer, uLong wanted) {
  (void)opaque;
  Package *package = stream;
  size_t left = (size_t)package->bytes.length - package->position;
  size_t count = wanted < left ? wanted : left;
  memcpy(buffer, package->bytes.start + package->position, count);
  package->position += count;
  return count;
}

static ZPOS64_T tell_position(voidpf opaque, voidpf package) {
  (void)opaque;
  return ((Package *)package)->position;
}

static long seek_position(voidpf opaque, voidpf stream, ZPOS64_T offset, int origin) {
  (void)opaque;
  Package *package = stream;
  size_t length = (size_t)package->bytes.length;
  size_t base = origin == ZLIB_FILEFUNC_SEEK_CUR ? package->position : 0;
  if (origin == ZLIB_FILEFUNC_SEEK_END)
    base = length;
  if (offset > length - base)
    return -1;
  package->position = base + (size_t)offset;
  return 0;
}

static int report_no_error(voidpf opaque, voidpf stream) {
  (void)opaque;
  (void)stream;
  return 0;
}

static void close_archive(void *archive) {
  unzClose(archive);
}

static const char *without_prefix(const char *name) {
  const char *colon = strchr(name, ':');
  return colon ? colon + 1 : name;
}

static const char *find_attribute(const char **attributes, const char *name, bool has_prefix) {
  for (; *attributes; attributes += 2) {
    const char *bare = without_prefix(*attributes);
    bool is_declaration = strncmp(*attributes, "xmlns:", strlen("xmlns:")) == 0;
    if ((bare != *attributes) == has_prefix && !is_declaration && strcmp(bare, name) == 0)
      return attributes[1];
  }
  return NULL;
}

const char *xml_attribute(const char **attributes, const char *name) {
  return find_attribute(attributes, name, false);
}

const char *xml_foreign_attribute(const char **attributes, const char *name) {
  return find_attribute(attributes, name, true);
}

bool xml_flag(const char **attributes, const char *name) {
  const char *value = xml_attribute(attributes, name);
  Text word = text_trim(text_of(value ? value : ""));
  return text_is(word, "1") || text_is(word, "true");
}

typedef struct {
  Package *package;
  XmlHandler handler;
  XML_Parser parser;
  char *content; // since the latest tag
  int length;
  int depth;
  int skipped_depth; // of the element that is being passed over, or 0
} Stream;

static void give_up(Stream *stream, const char *fault) {
  if (!stream->package->fault)
    stream->package->fault = fault;
  XML_StopParser(stream->parser, XML_FALSE);
}

// A `Choice` needs some program's extensions, and the `Fallback` beside it says the same without
// them (ECMA-376, part 3).
static bool is_extension(const char *element) {
  return strcmp(element, "Choice") == 0 || strcmp(element, "extLst") == 0;
}

static void on_start(void *context, const char *name, const char **attributes) {
  Stream *stream = context;
  const char *element = without_prefix(name);
  stream->length = 0;
  if (++stream->depth > DEEPEST_NESTING || stream->package->fault)
    give_up(stream, DAMAGED);
  else if (stream->skipped_depth == 0 && is_extension(element))
    stream->skipped_depth = stream->depth;
  else if (stream->skipped_depth == 0 && stream->handler.start)
    stream->handler.start(stream->handler.context, element, attributes);
}

static void on_end(void *context, const char *name) {
  Stream *stream = context;
  stream->content[stream->length] = '\0';
  if (stream->skipped_depth == 0 && stream->handler.end && !stream->package->fault)
    stream->handler.end(stream->handler.context, without_prefix(name),
                        (Text){stream->content, stream->length});
  if (stream->skipped_depth == stream->depth)
    stream->skipped_depth = 0;
  stream->depth--;
  stream->length = 0;
}

static void on_text(void *context, const char *text, int length) {
  Stream *stream = context;
  if (length >= LONGEST_CONTENT - stream->length) {
    give_up(stream, "a cell holds more than a megabyte");
    return;
  }
  memcpy(stream->content + stream->length, text, (size_t)length);
  stream->length += length;
}

// No spreadsheet writes one, and its entities could swell without limit.
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
  (void)name;
  (void)system;
  (void)public;
  (void)has_subset;
  give_up(context, DAMAGED);
}

static void parse_current_file(Package *package, unzFile archive, XmlHandler handler) {
  static const XML_Memory_Handling_Suite memory = {account_allocate, account_resize,
                                                   account_release};
  Arena scratch = {0};
  Stream stream = {package, handler, XML_ParserCreate_MM(NULL, &memory, NULL),
                   .content = NEW(&scratch, char, LONGEST_CONTENT)};
  char *chunk = NEW(&scratch, char, CHUNK_BYTES);
  if (!stream.parser)
    out_of_memory();
  XML_SetUserData(stream.parser, &stream);
  XML_SetElementHandler(stream.parser, on_start, on_end);
  XML_SetCharacterDataHandler(stream.parser, on_text);
  XML_SetStartDoctypeDeclHandler(stream.parser, on_doctype);
  for (int count = 1; count > 0 && !package->fault;) {
    count = unzReadCurrentFile(archive, chunk, CHUNK_BYTES);
    if (count < 0 || XML_Parse(stream.parser, chunk, count, count == 0) != XML_STATUS_OK)
      give_up(&stream, DAMAGED);
  }
  if (XML_GetErrorCode(stream.parser) == XML_ERROR_NO_MEMORY)
    out_of_memory();
  XML_ParserFree(stream.parser);
  arena_free(&scratch);
}

// minizip unpacks no more than the size that a part declares.
static void read_current_file(Package *package, unzFile archive, XmlHandler handler) {
  unz_file_info64 info;
  if (unzGetCurrentFileInfo64(archive, &info, NULL, 0, NULL, 0, NULL, 0) != UNZ_OK)
    package->fault = DAMAGED;
  else if (info.flag & ENCRYPTED_FLAG)
    package->fault = "it has a password";
  else if (info.uncompressed_size > (ZPOS64_T)(MAX_UNPACKED_BYTES - package->unpacked))
    package->fault = TOO_LARGE;
  if (package->fault)
    return;
  package->unpacked += (int64_t)info.uncompressed_size;
  bool is_open = unzOpenCurrentFile(archive) == UNZ_OK;
  if (is_open)
    parse_current_file(package, archive, handler);
  if ((!is_open || unzCloseCurrentFile(archive) != UNZ_OK) && !package->fault)
    package->fault = DAMAGED;
}

// NULL if the package has a fault.
static unzFile open_archive(Package *package) {
  zlib_filefunc64_def access = {.zopen64_file = open_bytes,
                                .zread_file = copy_bytes,
                                .ztell64_file = tell_position,
                                .zseek64_file = seek_position,
                                .zclose_file = report_no_error,
                                .zerror_file = report_no_error,
                                .opaque = package};
  if (package->fault)
    return NULL;
  unzFile archive = unzOpen2_64("", &access);
  if (!archive)
    package->fault = DAMAGED;
  return archive;
}

// Consumes a byte of a path, in which %20 is a blank. Some zip programs write `\` for `/`.
static char take_path_byte(const char **path) {
  const char *at = (*path)++;
  char byte = *at;
  if (byte == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
    byte = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
    *path += 2;
  }
  return (char)(byte == '\\' ? '/' : byte);
}

const char *part_path(Arena *arena, const char *folder, const char *target) {
  bool is_absolute = *target == '/' || *target == '\\';
  const char *rest = arena_printf(arena, "%s%s", is_absolute ? "" : folder, target);
  char *path = NEW(arena, char, strlen(rest) + 2);
  int length = 0;
  while (*rest) {
    Text segment = {rest, (int)strcspn(rest, "/\\")};
    rest += segment.length + (rest[segment.length] != '\0');
    if (text_is(segment, "..")) {
      length = max_int(0, length - 1);
      while (length > 0 && path[length - 1] != '/')
        length--;
    } else if (segment.length > 0 && !text_is(segment, ".")) {
      memcpy(path + length, segment.start, (size_t)segment.length);
      length += segment.length;
      path[length++] = '/';
    }
  }
  path[max_int(0, length - 1)] = '\0';
  return path;
}

static bool is_same_part(const char *stored, const char *wanted) {
  stored += strspn(stored, "/\\");
  if (stored[0] == '.' && stored[1] == '/')
    stored += 2;
  while (*stored && *wanted)
    if (tolower((unsigned char)take_path_byte(&stored)) !=
        tolower((unsigned char)take_path_byte(&wanted)))
      return false;
  return !*stored && !*wanted;
}

static bool locate_part(unzFile archive, const char *path) {
  for (int step = unzGoToFirstFile(archive); step == UNZ_OK; step = unzGoToNextFile(archive)) {
    char stored[LONGEST_PATH + 1] = "";
    if (unzGetCurrentFileInfo64(archive, NULL, stored, LONGEST_PATH, NULL, 0, NULL, 0) == UNZ_OK &&
        is_same_part(stored, path))
      return true;
  }
  return false;
}

bool read_part(Package *package, const char *path, XmlHandler handler) {
  unzFile archive = open_archive(package);
  if (!archive)
    return false;
  Cleanup closing;
  cleanup_push(&closing, close_archive, archive);
  bool is_found = locate_part(archive, path);
  if (is_found)
    read_current_file(package, archive, handler);
  cleanup_pop(&closing);
  return is_found && !package->fault;
}

bool is_whole_package(Text bytes) {
  Package package = {.bytes = bytes};
  unzFile archive = open_archive(&package);
  if (!archive)
    return false;
  Cleanup closing;
  cleanup_push(&closing, close_archive, archive);
  int step = unzGoToFirstFile(archive);
  for (; step == UNZ_OK && !package.fault; step = unzGoToNextFile(archive)) {
    package.unpacked = 0;
    read_current_file(&package, archive, (XmlHandler){0});
  }
  cleanup_pop(&closing);
  return step == UNZ_END_OF_LIST_OF_FILE && !package.fault;
}
