#include "base/deadline.h"

#include <stdatomic.h>
#include <time.h>

static atomic_bool interrupted;

double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void interrupt_request(void) {
  interrupted = true;
}

bool interrupt_requested(void) {
  return interrupted;
}

bool deadline_passed(double deadline) {
  return interrupted || seconds_now() >= deadline;
}
