#include "backends/mip/solvers/import.h"

#include "backends/mip/solvers/child.h"
#include "backends/mip/solvers/driver.h"
#include "backends/mip/solvers/linked.h"

#include <errno.h>
#include <strings.h>

#define TRANSLATION_SECONDS 30.0

static bool has_extension(const Source *source, const char *extension) {
  const char *dot = strrchr(source->name, '.');
  return dot && strcasecmp(dot, extension) == 0;
}

static const char *copy_into(const char *path, Text text) {
  FILE *file = fopen(path, "w");
  if (!file)
    return strerror(errno);
  bool is_written = fwrite(text.start, 1, (size_t)text.length, file) == (size_t)text.length;
  return fclose(file) == 0 && is_written ? NULL : strerror(errno);
}

// glpsol starts a complaint with the file's name and a line.
static const char *complaint_in(Arena *arena, const char *log) {
  const char *found = strstr(log, "\ngiven:");
  if (!found)
    return "glpsol cannot translate it";
  found += strlen("\ngiven:");
  return arena_printf(arena, "line %s",
                      text_excerpt(arena, (Text){found, (int)strcspn(found, "\n")}));
}

static const char *translate(Arena *arena, const Folder *folder, const char *flag, Linear *linear) {
  const char *arguments[] = {find_program(arena, "glpsol"),
                             "--check",
                             flag,
                             "given",
                             "--wfreemps",
                             "translated",
                             "--wglp",
                             "whole",
                             NULL};
  if (!arguments[0])
    return "it needs `glpsol`, which is not on PATH";
  ChildEnd end =
      child_run(arena, folder, arguments, seconds_now() + TRANSLATION_SECONDS, &(Observer){0});
  if (end.status != 0 || end.signal != 0)
    return complaint_in(arena, folder_read(arena, folder, "log.txt"));
  // MPS has no place for the objective's direction or constant, which GLPK's own format has.
  const char *whole = folder_read(arena, folder, "whole");
  if (begins_with(whole, "p lp max") || begins_with(whole, "p mip max"))
    return "it minimises nothing";
  const char *fault = linked_read(folder_path(arena, folder, "translated"), true, linear);
  linear_add_constant(linear, number_after(whole, "\na 0 0 ", 0));
  return fault;
}

static const char *read_copy(Arena *arena, const Folder *folder, const Source *source,
                             Linear *linear) {
  const char *path = folder_path(arena, folder, "given");
  const char *fault = copy_into(path, source->text);
  if (fault)
    return fault;
  if (has_extension(source, ".mod"))
    return translate(arena, folder, "--math", linear);
  if (has_extension(source, ".mps"))
    return linked_read(path, true, linear);
  if (!has_extension(source, ".lp"))
    return "its name must end in .mod, .lp or .mps";
  fault = linked_read(path, false, linear);
  bool is_other_dialect = fault && linear->variables.count == 0;
  return is_other_dialect ? translate(arena, folder, "--lp", linear) : fault;
}

const char *import_linear(Arena *arena, const Source *source, Linear *linear) {
  *linear = (Linear){.arena = arena,
                     .problem = "",
                     .formulation = "own",
                     .is_plain = true,
                     .objective = {"objective", "", "the file's"}};
  Folder folder;
  if (!folder_open(arena, NULL, &folder))
    return strerror(errno);
  const char *fault = read_copy(arena, &folder, source, linear);
  folder_close(&folder);
  return fault;
}
