#include "base/deadline.h"

#include "base/account.h"

#include <time.h>

double seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool is_cancelled(void) {
  const Account *account = current_account();
  return account && (account->is_cancelled || account->is_exhausted);
}

bool deadline_passed(double deadline) {
  return is_cancelled() || seconds_now() >= deadline;
}
