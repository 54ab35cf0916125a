#include "backends/mip/solvers/import.h"

#include "backends/mip/solvers/child.h"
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
  const char *arguments[] = {
      find_program(arena, "glpsol"), "--check", flag, "given", "--wfreemps", "translated", NULL};
  if (!arguments[0])
    return "it needs `glpsol`, which is not on PATH";
  ChildEnd end =
      child_run(arena, folder, arguments, seconds_now() + TRANSLATION_SECONDS, &(Observer){0});
  if (end.status != 0 || end.signal != 0)
    return complaint_in(arena, folder_read(arena, folder, "log.txt"));
  // MPS has no place for the direction, so glpsol would drop it in silence.
  const char *given = folder_read(arena, folder, "given");
  if (strstr(given, "\nmaximize") || strstr(given, "\nMaximize"))
    return "it minimises nothing";
  return linked_read(folder_path(arena, folder, "translated"), true, linear);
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
  const char *path = folder_path(arena, &folder, "given");
  const char *fault = copy_into(path, source->text);
  if (!fault && has_extension(source, ".mod"))
    fault = translate(arena, &folder, "--math", linear);
  else if (!fault && has_extension(source, ".mps"))
    fault = linked_read(path, true, linear);
  else if (!fault && !has_extension(source, ".lp"))
    fault = "its name must end in .mod, .lp or .mps";
  else if (!fault && (fault = linked_read(path, false, linear)) && linear->variables.count == 0)
    fault = translate(arena, &folder, "--lp", linear);
  folder_close(&folder);
  return fault;
}
