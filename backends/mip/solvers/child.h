// Runs another program, with no shell, in a folder of its own and under our deadline.
#ifndef BACKENDS_MIP_SOLVERS_CHILD_H
#define BACKENDS_MIP_SOLVERS_CHILD_H

#include "backends/engine/run.h"

typedef struct {
  const char *path;
  bool is_kept;
} Folder;

// Makes a private temporary folder, or uses `kept` if that is not NULL. Sets errno on failure.
bool folder_open(Arena *arena, const char *kept, Folder *folder);
void folder_close(const Folder *folder);
const char *folder_path(Arena *arena, const Folder *folder, const char *name);

// Empty if the file is missing or is not text.
const char *folder_read(Arena *arena, const Folder *folder, const char *name);

// The absolute path of a program on PATH, or NULL.
const char *find_program(Arena *arena, const char *name);

typedef struct {
  int status;
  int signal;
  bool was_stopped; // by us
} ChildEnd;

// The output goes to `log.txt` in the folder, and to the observer. `arguments` ends in NULL.
ChildEnd child_run(Arena *arena, const Folder *folder, const char *const *arguments,
                   double deadline, const Observer *observer);

#endif
