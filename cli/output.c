#include "cli/call.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void report_unwritable(Call *call, const char *path, const char *reason) {
  Source *source = NEW(&call->arena, Source, 1);
  *source = (Source){.name = path ? path : "<stdout>", .text = text_of("")};
  diagnose(&call->diagnostics, E_UNWRITABLE, (Span){source, 0, 0}, "cannot write `%s`: %s",
           source->name, reason);
  flush_diagnostics(call);
}

static const char *requested_path(const Call *call) {
  const char *path = call->options[OPTION_OUTPUT];
  return path && strcmp(path, "-") != 0 ? path : NULL;
}

static const char *folder_of(Call *call, const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? arena_string(&call->arena, path, (size_t)(slash + 1 - path)) : "./";
}

// Run before the work, so that a long solve is not lost to a slip in the path.
bool check_output(Call *call) {
  const char *path = requested_path(call);
  struct stat target;
  struct stat input;
  const char *fault = NULL;
  if (!path)
    return true;
  if (stat(path, &target) != 0)
    fault = access(folder_of(call, path), W_OK) == 0 ? NULL : strerror(errno);
  else if (S_ISDIR(target.st_mode))
    fault = "it is a folder";
  else if (access(path, W_OK) != 0)
    fault = strerror(errno);
  else
    for (int i = 0; i < call->inputs.count && S_ISREG(target.st_mode); i++) {
      bool is_piped = strcmp(call->inputs.items[i], "-") == 0;
      if ((is_piped ? fstat(STDIN_FILENO, &input) : stat(call->inputs.items[i], &input)) == 0 &&
          input.st_dev == target.st_dev && input.st_ino == target.st_ino)
        fault = "it is an input of this run; choose another name";
    }
  if (fault)
    report_unwritable(call, path, fault);
  return !fault;
}

static FILE *open_beside(Call *call, const struct stat *old) {
  // A symbolic link stays, and the file behind it is replaced.
  char *resolved = old ? realpath(call->output_path, NULL) : NULL;
  if (resolved)
    call->output_path = text_copy(&call->arena, text_of(resolved));
  free(resolved);
  char *temporary =
      arena_printf(&call->arena, "%s.batchwright-XXXXXX", folder_of(call, call->output_path));
  int descriptor = mkstemp(temporary);
  if (descriptor < 0)
    return NULL;
  call->temporary_path = temporary;
  mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
  return fdopen(descriptor, "w");
}

static bool is_standard_output(const struct stat *status) {
  struct stat own;
  return fstat(STDOUT_FILENO, &own) == 0 && own.st_dev == status->st_dev &&
         own.st_ino == status->st_ino;
}

Writer *open_file(Call *call, const char *path) {
  Writer *out = call->output = NEW(&call->arena, Writer, 1);
  struct stat status;
  bool exists = path && stat(path, &status) == 0;
  call->output_path = path;
  if (!path || (exists && is_standard_output(&status)))
    out->file = stdout;
  else if (exists && !S_ISREG(status.st_mode))
    out->file = fopen(path, "w");
  else
    out->file = open_beside(call, exists ? &status : NULL);
  out->error = out->file ? 0 : errno;
  return out;
}

Writer *open_output(Call *call) {
  return open_file(call, requested_path(call));
}

ExitCode close_output(Call *call, ExitCode code) {
  Writer *out = call->output;
  if (writer_flush(out) && call->temporary_path && fsync(fileno(out->file)) != 0)
    out->error = errno;
  if (out->file && out->file != stdout && fclose(out->file) != 0 && out->error == 0)
    out->error = errno;
  if (call->temporary_path && out->error == 0 &&
      rename(call->temporary_path, call->output_path) != 0)
    out->error = errno;
  if (call->temporary_path && out->error != 0)
    remove(call->temporary_path);
  call->temporary_path = NULL;
  // A reader that has seen enough needs no message.
  if (out->error != 0 && out->error != EPIPE)
    report_unwritable(call, call->output_path, strerror(out->error));
  return out->error == 0 ? code : EXIT_BAD_INPUT;
}
