#include "cli/output.h"

#include "cli/signals.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool offers(const Command *command, const char *format) {
  const char *list = command->formats ? command->formats : "text";
  for (const char *found = strstr(list, format); found; found = strstr(found + 1, format))
    if ((found == list || found[-1] == ' ') &&
        (found[strlen(format)] == ',' || !found[strlen(format)]))
      return true;
  return false;
}

// NULL if the extension is none of ours. Files of the last four are never written.
static const char *format_of_path(const char *path) {
  static const char *const formats[][2] = {{".txt", "text"},  {".json", "json"},   {".csv", "csv"},
                                           {".svg", "svg"},   {".html", "html"},   {".htm", "html"},
                                           {".xlsx", "xlsx"}, {".lp", "lp"},       {".mps", "mps"},
                                           {".mod", "gmpl"},  {".gmpl", "gmpl"},   {".dat", "dat"},
                                           {".tex", "latex"}, {".md", "markdown"}, {".xls", "xls"},
                                           {".ods", "ods"},   {".pdf", "pdf"},     {".png", "png"}};
  const char *extension = path ? strrchr(path, '.') : NULL;
  for (int i = 0; extension && i < COUNT_OF(formats); i++)
    if (text_is(text_of(extension), formats[i][0]))
      return formats[i][1];
  return NULL;
}

// Plain text passes for Markdown or LaTeX, but not for a page, a picture, a sheet or JSON.
static bool settle_format(Call *call, Output *output, bool is_alone) {
  const Command *command = call->command;
  const char *given = option_of(call, OPTION_FORMAT);
  const char *implied = format_of_path(output->path);
  bool is_offered = implied && offers(command, implied);
  output->format = is_offered && !(given && is_alone) ? implied : given;
  if (given && !offers(command, given)) {
    refuse(call, "unknown format `%s`; choose from %s", given, command->formats);
    return false;
  }
  if (!output->path || !implied || is_offered || given ||
      strstr("text markdown latex gmpl dat lp mps", implied))
    return true;
  refuse(call, "`%s` cannot write a %s file%s", command->name, strrchr(output->path, '.'),
         offers(&SHOW_COMMAND, implied) && command == &CHECK_COMMAND
             ? ", but `show` can"
             : "; --help lists the formats");
  return false;
}

Outputs plan_outputs(Call *call) {
  Words paths = call->options[OPTION_OUTPUT];
  Outputs outputs = {0};
  if (paths.count > 1 && call->command != &SOLVE_COMMAND && call->command != &SHOW_COMMAND) {
    refuse(call, "-o is given twice; only `solve` and `show` write several files");
    return outputs;
  }
  for (int i = 0; i < max_int(1, paths.count); i++) {
    Output output = {.call = call,
                     .path = i < paths.count && strcmp(paths.items[i], "-") != 0 ? paths.items[i]
                                                                                 : NULL};
    if (!settle_format(call, &output, paths.count <= 1))
      return (Outputs){0};
    if (!output.path && output.format && strcmp(output.format, "xlsx") == 0 &&
        isatty(STDOUT_FILENO)) {
      refuse(call, "a workbook cannot be shown here; give -o plan.xlsx");
      return (Outputs){0};
    }
    PUSH(&call->arena, outputs, output);
  }
  return outputs;
}

static const char *folder_of(Call *call, const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? arena_string(&call->arena, path, (size_t)(slash + 1 - path)) : "./";
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_input(const Call *call, const struct stat *target) {
  const char *path = NULL;
  struct stat input;
  for (int i = 0; call->session && bw_file_at(call->session, i, &path); i++)
    if ((strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input)) == 0 &&
        is_same_file(&input, target))
      return true;
  return false;
}

// NULL if nothing stands in the way.
static const char *obstacle_to(const Output *output) {
  struct stat target;
  if (!output->path)
    return NULL;
  if (stat(output->path, &target) != 0)
    return access(folder_of(output->call, output->path), W_OK) == 0 ? NULL : strerror(errno);
  if (S_ISDIR(target.st_mode))
    return "it is a folder";
  if (access(output->path, W_OK) != 0)
    return strerror(errno);
  if (S_ISREG(target.st_mode) && !output->may_be_input && is_input(output->call, &target))
    return "it is an input of this run; choose another name";
  return NULL;
}

static void report_fault(const Output *output) {
  Call *call = output->call;
  Source *source = NEW(&call->arena, Source, 1);
  *source = (Source){.name = output->path ? output->path : "<stdout>", .text = text_of("")};
  diagnose(&call->diagnostics, E_UNWRITABLE, (Span){source, 0, 0}, "cannot write `%s`: %s",
           source->name, output->fault);
  flush_diagnostics(call);
}

bool check_outputs(Outputs outputs) {
  for (Output *output = outputs.items; output < END_OF(outputs); output++) {
    output->fault = obstacle_to(output);
    if (output->fault) {
      report_fault(output);
      return false;
    }
  }
  return true;
}

static FILE *open_beside(Output *output, const struct stat *old) {
  Arena *arena = &output->call->arena;
  // A symbolic link stays, and the file behind it is replaced.
  char *resolved = old ? realpath(output->path, NULL) : NULL;
  if (resolved)
    output->path = text_copy(arena, text_of(resolved));
  free(resolved);
  char *temporary =
      arena_printf(arena, "%s.batchwright-XXXXXX", folder_of(output->call, output->path));
  // mkstemp fills in the name before it makes the file, so no signal finds an unknown one.
  remove_on_signal(temporary);
  int descriptor = mkstemp(temporary);
  if (descriptor < 0) {
    remove_on_signal(NULL);
    return NULL;
  }
  output->temporary_path = temporary;
  mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
  return fdopen(descriptor, "w");
}

static void open_output(Output *output) {
  struct stat status;
  struct stat own;
  bool exists = output->path && stat(output->path, &status) == 0;
  output->fault = obstacle_to(output);
  if (output->fault)
    return;
  if (!output->path || (exists && fstat(STDOUT_FILENO, &own) == 0 && is_same_file(&own, &status)))
    output->file = stdout;
  else if (exists && !S_ISREG(status.st_mode))
    output->file = fopen(output->path, "w");
  else
    output->file = open_beside(output, exists ? &status : NULL);
  if (!output->file)
    output->fault = strerror(errno);
}

static void note_failure(Output *output) {
  output->is_unread |= errno == EPIPE;
  if (!output->fault)
    output->fault = strerror(errno);
}

int to_output(void *context, const char *bytes, size_t length) {
  Output *output = context;
  if (is_signalled())
    return 0;
  if (!output->file && !output->fault)
    open_output(output);
  if (!output->fault && fwrite(bytes, 1, length, output->file) != length)
    note_failure(output);
  // The fault is reported as the file's, at the end.
  return 0;
}

void close_output(Output *output, bw_code code) {
  if (output->call->session)
    heard(output->call, code);
  output->is_whole = code != BW_NO_MEMORY && code != BW_BAD_INPUT;
  FILE *file = output->file;
  if (!file || is_signalled())
    return;
  if (fflush(file) != 0 || (output->temporary_path && fsync(fileno(file)) != 0))
    note_failure(output);
  if (file != stdout && fclose(file) != 0)
    note_failure(output);
}

static void place_output(Output *output, bool is_wanted) {
  if (!output->temporary_path)
    return;
  bool is_placed = is_wanted && output->is_whole && !output->fault;
  if (is_placed && rename(output->temporary_path, output->path) != 0) {
    note_failure(output);
    is_placed = false;
  }
  if (!is_placed)
    remove(output->temporary_path);
  remove_on_signal(NULL);
}

bw_code place_outputs(Outputs outputs, bw_code code) {
  // Asked once, so that a signal leaves all the files old or all new.
  bool are_wanted = !is_signalled();
  for (Output *output = outputs.items; output < END_OF(outputs); output++)
    place_output(output, are_wanted);
  end_if_signalled();
  for (const Output *output = outputs.items; output < END_OF(outputs); output++) {
    if (output->fault && !output->is_unread)
      report_fault(output);
    if (output->fault)
      code = BW_BAD_INPUT;
  }
  return code;
}

bw_code finish_output(Output *output, bw_code code) {
  close_output(output, code);
  return place_outputs((Outputs){output, 1, 1}, code);
}
