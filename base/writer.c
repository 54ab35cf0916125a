#include "base/writer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
  Arena *arena;
  ARRAY(char) bytes;
} Memory;

static int send_to_file(void *file, const char *bytes, size_t length) {
  return fwrite(bytes, 1, length, file) == length && fflush(file) == 0 ? 0 : errno;
}

static int send_to_memory(void *context, const char *bytes, size_t length) {
  Memory *memory = context;
  while ((size_t)(memory->bytes.capacity - memory->bytes.count) <= length)
    memory->bytes.items =
        arena_grow(memory->arena, memory->bytes.items, &memory->bytes.capacity, 1);
  memcpy(memory->bytes.items + memory->bytes.count, bytes, length);
  memory->bytes.count += (int)length;
  memory->bytes.items[memory->bytes.count] = '\0';
  return 0;
}

Writer *writer_to_sink(Arena *arena, Sink sink, void *context) {
  Writer *out = NEW(arena, Writer, 1);
  out->sink = sink;
  out->context = context;
  return out;
}

Writer *writer_to_file(Arena *arena, FILE *file) {
  return writer_to_sink(arena, send_to_file, file);
}

Writer *writer_to_memory(Arena *arena) {
  Memory *memory = NEW(arena, Memory, 1);
  memory->arena = arena;
  return writer_to_sink(arena, send_to_memory, memory);
}

Text writer_text(Writer *out) {
  writer_flush(out);
  const Memory *memory = out->context;
  return (Text){memory->bytes.items ? memory->bytes.items : "", memory->bytes.count};
}

static void write_through(Writer *out, const char *bytes, size_t length) {
  if (out->error == 0 && length > 0)
    out->error = out->sink(out->context, bytes, length);
}

bool writer_flush(Writer *out) {
  write_through(out, out->buffer, out->used);
  out->used = 0;
  return out->error == 0;
}

void put_overflow(Writer *out, const char *bytes, size_t length) {
  write_through(out, out->buffer, out->used);
  out->used = 0;
  write_through(out, bytes, length);
}

void put_format(Writer *out, const char *format, ...) {
  Arena scratch = {0};
  va_list arguments;
  va_start(arguments, format);
  size_t room = WRITER_BYTES - out->used;
  int length = vsnprintf(out->buffer + out->used, room, format, arguments);
  va_end(arguments);
  if (length >= 0 && (size_t)length < room) {
    out->used += (size_t)length;
    return;
  }
  va_start(arguments, format);
  put(out, arena_vprintf(&scratch, format, arguments));
  va_end(arguments);
  arena_free(&scratch);
}

void put_repeated(Writer *out, const char *string, int times) {
  for (int i = 0; i < times; i++)
    put(out, string);
}

void put_decimal(Writer *out, Wide value, int places) {
  Digits digits;
  char *end = digits.text + sizeof digits.text;
  char *start = decimal_before(end, value, places);
  put_bytes(out, start, (size_t)(end - start));
}

void put_int(Writer *out, int64_t value) {
  if (value >= 0 && value < 10)
    put_char(out, (char)('0' + value));
  else
    put_decimal(out, value, 0);
}

void put_double(Writer *out, double value) {
  if (fabs(value) < 1e15 && value == (double)(int64_t)value) {
    put_int(out, (int64_t)value);
    return;
  }
  char text[32];
  snprintf(text, sizeof text, "%.15g", value);
  if (strtod(text, NULL) != value)
    snprintf(text, sizeof text, "%.17g", value);
  put(out, text);
}

// Returns what to write for a character, or NULL to write it as it is.
typedef const char *Escape(int32_t character);

static void put_escaped(Writer *out, Text text, Escape *escape) {
  while (text.length > 0) {
    const char *start = text.start;
    int32_t character = text_next(&text);
    bool invalid = character == 0xFFFD && text.start == start + 1;
    if (is_control(character) || invalid) {
      character = character >= '\t' && character <= '\r' ? ' ' : '?';
      put_char(out, (char)character);
    } else if (escape && escape(character)) {
      put(out, escape(character));
    } else {
      put_bytes(out, start, (size_t)(text.start - start));
    }
  }
}

void put_printable(Writer *out, Text text) {
  put_escaped(out, text, NULL);
}

typedef struct {
  int32_t character;
  const char *replacement;
} Replacement;

static const char *replacement_in(const Replacement *table, int count, int32_t character) {
  for (int i = 0; i < count; i++)
    if (table[i].character == character)
      return table[i].replacement;
  return NULL;
}

static const char *escape_markup(int32_t character) {
  static const Replacement table[] = {
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return replacement_in(table, COUNT_OF(table), character);
}

void put_json_member(Writer *out, const char *key, const char *string) {
  if (!string)
    return;
  put_format(out, ", \"%s\": ", key);
  put_json_string(out, string);
}

void put_markup(Writer *out, const char *string) {
  put_escaped(out, text_of(string), escape_markup);
}

static const char *escape_latex(int32_t character) {
  static const Replacement table[] = {{'\\', "\\textbackslash{}"},
                                      {'{', "\\{"},
                                      {'}', "\\}"},
                                      {'$', "\\$"},
                                      {'&', "\\&"},
                                      {'#', "\\#"},
                                      {'_', "\\_"},
                                      {'%', "\\%"},
                                      {'^', "\\^{}"},
                                      {'~', "\\~{}"},
                                      {'<', "$<$"},
                                      {'>', "$>$"},
                                      {'|', "$|$"},
                                      {'[', "{[}"},
                                      {']', "{]}"},
                                      {0x10D, "\\v{c}"},
                                      {0x2026, "\\dots{}"}};
  const char *replacement = replacement_in(table, COUNT_OF(table), character);
  // pdflatex stops at characters that its default fonts lack.
  bool accented = character >= 0xC0 && character <= 0xFF && (character | 0x20) != 0xF0 &&
                  (character | 0x20) != 0xFE;
  return replacement || character < 0x80 || accented ? replacement : "?";
}

void put_latex(Writer *out, const char *string) {
  put_escaped(out, text_of(string), escape_latex);
}

static const char *escape_markdown(int32_t character) {
  static const Replacement table[] = {{'\\', "\\\\"}, {'`', "\\`"}, {'*', "\\*"},  {'_', "\\_"},
                                      {'[', "\\["},   {']', "\\]"}, {'|', "\\|"},  {'$', "\\$"},
                                      {'#', "\\#"},   {'~', "\\~"}, {'<', "&lt;"}, {'&', "&amp;"}};
  return replacement_in(table, COUNT_OF(table), character);
}

void put_markdown(Writer *out, const char *string) {
  put_escaped(out, text_of(string), escape_markdown);
}

void put_json_string(Writer *out, const char *string) {
  put_char(out, '"');
  const char *plain = string;
  for (; *string; string++) {
    unsigned char c = (unsigned char)*string;
    if (c >= ' ' && c != '"' && c != '\\' && c != 0x7F)
      continue;
    put_bytes(out, plain, (size_t)(string - plain));
    plain = string + 1;
    if (c == '"' || c == '\\')
      put_format(out, "\\%c", c);
    else
      put_format(out, "\\u%04x", c);
  }
  put_bytes(out, plain, (size_t)(string - plain));
  put_char(out, '"');
}

bool csv_needs_apostrophe(Text text) {
  // Text that already looks guarded is guarded again, so that reading it back is unambiguous.
  while (text_take(&text, '\'') || text_take(&text, ' '))
    continue;
  return text.length > 0 && strchr("=+-@\t\r\n", text.start[0]) != NULL;
}

void put_csv_text(Writer *out, const char *string) {
  Text text = text_of(string);
  bool quoted = strpbrk(string, ",;\"\t\r\n") || text_trim(text).length != text.length;
  if (quoted)
    put_char(out, '"');
  if (csv_needs_apostrophe(text))
    put_char(out, '\'');
  for (; *string; string++) {
    if (*string == '"')
      put_char(out, '"');
    put_char(out, *string);
  }
  if (quoted)
    put_char(out, '"');
}
