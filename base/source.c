#include "base/source.h"

#include "base/number.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

static bool starts_with(Text bytes, const char *prefix) {
  Text wanted = text_of(prefix);
  return bytes.length >= wanted.length && text_equal((Text){bytes.start, wanted.length}, wanted);
}

static bool convert(Arena *arena, const char *charset, Text *text) {
  size_t unread = (size_t)text->length;
  size_t room = 3 * unread;
  char *input = text_copy(arena, *text);
  char *start = NEW(arena, char, room + 1);
  char *end = start;
  iconv_t converter = iconv_open("UTF-8", charset);
  if ((intptr_t)converter == -1)
    return false;
  bool converted = iconv(converter, &input, &unread, &end, &room) != (size_t)-1;
  iconv_close(converter);
  *text = (Text){start, (int)(end - start)};
  return converted;
}

// Any bytes are some characters of UTF-16, but text has lines, and no null character.
static bool is_text_in_utf16(Arena *arena, Text *text) {
  return convert(arena, "UTF-16", text) && !text_contains(*text, '\0') &&
         strpbrk(text->start, "\r\n;") != NULL;
}

typedef struct {
  int valid; // characters of several bytes
  int invalid;
} Census;

static Census count_utf8(Text text) {
  Census census = {0};
  while (text.length > 0) {
    if ((unsigned char)text.start[0] < 0x80) {
      text = text_after(text, 1);
      continue;
    }
    int before = text.length;
    text_next(&text);
    if (before - text.length > 1)
      census.valid++;
    else
      census.invalid++;
  }
  return census;
}

static Text with_plain_line_ends(Arena *arena, Text text) {
  if (!text_contains(text, '\r'))
    return text;
  char *plain = NEW(arena, char, text.length + 1);
  int length = 0;
  for (int i = 0; i < text.length; i++) {
    if (text.start[i] != '\r')
      plain[length++] = text.start[i];
    else if (text.start[i + 1] != '\n' && text.start[i + 1] != '\r')
      plain[length++] = '\n';
  }
  return (Text){plain, length};
}

// `text` must be followed by a NUL.
static const char *decode_in_place(Arena *arena, Text text, Source *source) {
  if (starts_with(text, "PK\3\4")) {
    source->text = text;
    source->is_workbook = true;
    return NULL;
  }
  if (starts_with(text, "\xD0\xCF\x11\xE0"))
    return "it is an old .xls workbook, or one with a password; save it as .xlsx without one";
  if (starts_with(text, "\x1F\x8B"))
    return "it is compressed; unpack it first";
  if (text_contains(text, '\0') && !is_text_in_utf16(arena, &text))
    return "it is a binary file, not text";
  Census census = count_utf8(text);
  if (census.invalid > 0) {
    if (census.valid >= census.invalid || !convert(arena, "WINDOWS-1252", &text))
      return "its encoding is mixed or unknown; save it as UTF-8";
    source->guessed_charset = true;
  }
  while (starts_with(text, "\xEF\xBB\xBF"))
    text = text_after(text, 3);
  // Old DOS programs end a file with Ctrl-Z.
  if (text.length > 0 && text.start[text.length - 1] == '\x1A')
    text = text_of(text_copy(arena, (Text){text.start, text.length - 1}));
  source->text = with_plain_line_ends(arena, text);
  return NULL;
}

const char *source_decode(Arena *arena, const char *name, Text bytes, Source *source) {
  *source = (Source){.name = name, .text = text_of("")};
  if (bytes.length > MAX_SOURCE_BYTES)
    return "it is larger than the limit of 200 MB";
  return decode_in_place(arena, (Text){text_copy(arena, bytes), bytes.length}, source);
}

static void close_input(void *file) {
  if (file != stdin)
    fclose(file);
}

const char *read_bytes(Arena *arena, const char *path, Text *text) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
  if (!file)
    return strerror(errno);
  Cleanup closing;
  cleanup_push(&closing, close_input, file);
  ARRAY(char) bytes = {0};
  while (bytes.count == bytes.capacity && bytes.count <= MAX_SOURCE_BYTES) {
    bytes.items = arena_grow(arena, bytes.items, &bytes.capacity, 1);
    size_t room = (size_t)(bytes.capacity - bytes.count);
    bytes.count += (int)fread(END_OF(bytes), 1, room, file);
  }
  int error = ferror(file) ? errno : 0;
  cleanup_pop(&closing);
  if (error != 0)
    return strerror(error);
  if (bytes.count > MAX_SOURCE_BYTES)
    return "it is larger than the limit of 200 MB";
  bytes.items[bytes.count] = '\0';
  *text = (Text){bytes.items, bytes.count};
  return NULL;
}

const char *source_read(Arena *arena, const char *path, Source *source) {
  *source = (Source){.name = strcmp(path, "-") == 0 ? "<stdin>" : path, .text = text_of("")};
  Text bytes = text_of("");
  const char *failure = read_bytes(arena, path, &bytes);
  return failure ? failure : decode_in_place(arena, bytes, source);
}

const char *path_beside(Arena *arena, const Source *source, Text name) {
  const char *slash = strrchr(source->name, '/');
  const char *path = text_copy(arena, name);
  if (path[0] == '/')
    return path;
  if (!slash)
    return strcmp(path, "-") == 0 ? "./-" : path;
  return arena_printf(arena, "%.*s%s", (int)(slash + 1 - source->name), source->name, path);
}

LineView span_line(Span span) {
  Text text = span.source->text;
  int offset = min_int(span.offset, text.length);
  LineView position = {.line = 1, .column = 1};
  int line_start = 0;
  for (int i = 0; i < offset; i++) {
    if (text.start[i] == '\n') {
      position.line++;
      line_start = i + 1;
    }
  }
  position.before = (Text){text.start + line_start, offset - line_start};
  position.after = (Text){text.start + offset, (int)strcspn(text.start + offset, "\n")};
  for (Text rest = position.before; rest.length > 0; position.characters++)
    position.column += text_next(&rest) == '\t' || !span.source->sheet;
  return position;
}

Span span_join(Span first, Span last) {
  return (Span){first.source, first.offset, last.offset + last.length - first.offset};
}

const char *column_letters(Arena *arena, int column) {
  const char *before = column >= 26 ? column_letters(arena, column / 26 - 1) : "";
  return arena_printf(arena, "%s%c", before, 'A' + column % 26);
}

int lettered_column(Text letters) {
  int column = 0;
  for (int i = 0; i < letters.length; i++) {
    if (i == 3 || letters.start[i] < 'A' || letters.start[i] > 'Z')
      return -1;
    column = 26 * column + letters.start[i] - 'A' + 1;
  }
  return column - 1;
}
