#include "backends/mip/solvers/markup.h"

#include "base/account.h"
#include "base/writer.h"

#include <expat.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>

// A pool holds several solutions, each with a header.
typedef struct {
  Writer *out;
  double best;
  bool is_beaten; // the present solution, by an earlier one
} Pool;

static const char *attribute(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (strcmp(*attributes, name) == 0)
      return attributes[1];
  return NULL;
}

static void take_header(Pool *pool, const char *objective) {
  double value = objective ? strtod(objective, NULL) : pool->best;
  pool->is_beaten = value > pool->best;
  if (pool->is_beaten)
    return;
  pool->best = value;
  put(pool->out, "objective value:\n");
}

static void XMLCALL take_element(void *context, const char *element, const char **attributes) {
  Pool *pool = context;
  if (strcmp(element, "header") == 0)
    take_header(pool, attribute(attributes, "objectiveValue"));
  const char *name = attribute(attributes, "name");
  const char *value = attribute(attributes, "value");
  if (strcmp(element, "variable") == 0 && name && value && !pool->is_beaten)
    put_format(pool->out, "%s %s\n", name, value);
}

static void free_parser(void *parser) {
  XML_ParserFree(parser);
}

static bool put_xml(Writer *out, Text text) {
  XML_Parser parser = XML_ParserCreate(NULL);
  if (!parser)
    out_of_memory();
  Cleanup cleanup;
  cleanup_push(&cleanup, free_parser, parser);
  Pool pool = {.out = out, .best = INFINITY};
  XML_SetUserData(parser, &pool);
  XML_SetStartElementHandler(parser, take_element);
  bool is_whole = XML_Parse(parser, text.start, text.length, true) == XML_STATUS_OK;
  cleanup_pop(&cleanup);
  return is_whole;
}

static void free_json(void *json) {
  json_decref(json);
}

// Older versions write the value as a string.
static bool put_gurobi_json(Writer *out, Text text) {
  json_t *root = json_loadb(text.start, (size_t)text.length, 0, NULL);
  Cleanup cleanup;
  cleanup_push(&cleanup, free_json, root);
  const json_t *variables = json_object_get(root, "Vars");
  for (size_t i = 0; i < json_array_size(variables); i++) {
    const char *name = json_string_value(json_object_get(json_array_get(variables, i), "VarName"));
    const json_t *value = json_object_get(json_array_get(variables, i), "X");
    if (name && json_is_string(value))
      put_format(out, "%s %s\n", name, json_string_value(value));
    else if (name && json_is_number(value))
      put_format(out, "%s %.17g\n", name, json_number_value(value));
  }
  bool has_variables = variables != NULL;
  cleanup_pop(&cleanup);
  return has_variables;
}

Text as_named_lines(Arena *arena, Text text) {
  Text rest = text_trim(text);
  Writer *out = writer_to_memory(arena);
  bool is_read = rest.length > 0 && ((*rest.start == '<' && put_xml(out, rest)) ||
                                     (*rest.start == '{' && put_gurobi_json(out, rest)));
  return is_read ? writer_text(out) : text;
}
