// Decides whether jobs can pass a row of batch machines within their time windows.
//
// The search fixes only when each job is handed from one machine to the next. Given those times
// the machines are independent, and each is solved exactly over subsets of the jobs, which also
// narrows the windows as far as that machine alone can.
#ifndef BACKENDS_SPECIAL_LINE_WINDOWS_H
#define BACKENDS_SPECIAL_LINE_WINDOWS_H

#include "backends/engine/run.h"

enum { MAX_WINDOW_JOBS = 16 };

typedef struct {
  unsigned jobs;
  int64_t length;
} Option;

typedef ARRAY(Option) Options;

typedef struct WindowSearch WindowSearch;

WindowSearch *windows_create(Arena *arena, Run *run, int most_jobs, int machine_count);

// `options` lists, by machine, the batches it can run. Returns false if the turn ends first, which
// leaves the search unusable.
bool windows_set_jobs(WindowSearch *search, int job_count, const Options *options);

// The least time in which the machine can run these jobs.
int64_t windows_least_time(const WindowSearch *search, int machine, unsigned jobs);

typedef enum { WINDOWS_MET, WINDOWS_IMPOSSIBLE, WINDOWS_UNDECIDED } WindowsOutcome;

// Gives up when the turn is over or after `node_limit` nodes.
WindowsOutcome windows_decide(WindowSearch *search, const int64_t *release,
                              const int64_t *latest_end, int64_t node_limit);

// After WINDOWS_MET: the machine's batches in running order. Returns how many there are.
int windows_sequence(WindowSearch *search, int machine, unsigned *batches);

#endif
