#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static _Atomic(bw_session *) cancellable;
static _Atomic(const char *) removable;
static atomic_bool is_deferring;
static atomic_bool is_interrupted;
static atomic_int deferred_signal;

void cancel_on_signal(bw_session *session) {
  cancellable = session;
}

void remove_on_signal(const char *path) {
  removable = path;
}

static void cancel(void) {
  bw_session *session = cancellable;
  if (session)
    bw_cancel(session);
}

// By the signal itself, so that the caller sees what has happened.
static void end_by(int number) {
  const char *path = removable;
  if (path)
    unlink(path);
  signal(number, SIG_DFL);
  raise(number);
}

static void on_ending(int number) {
  if (!is_deferring) {
    end_by(number);
    return;
  }
  deferred_signal = number;
  cancel();
}

static void on_interrupt(int number) {
  (void)number;
  is_interrupted = true;
  cancel();
}

static void handle(int number, void (*handler)(int), int flags) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, NULL);
}

void watch_signals(void) {
  // A closed pipe or a file size limit then shows up as a failed write.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  static const int endings[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
  for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
    struct sigaction before;
    // What `nohup` ignores stays ignored. Without SA_RESTART, a write to a stalled pipe gives up.
    if (sigaction(endings[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
      handle(endings[i], on_ending, 0);
  }
}

void defer_signals(void) {
  is_deferring = true;
}

bool is_signalled(void) {
  return deferred_signal != 0;
}

void end_if_signalled(void) {
  if (is_signalled())
    end_by(deferred_signal);
}

void catch_interrupts(void) {
  defer_signals();
  handle(SIGINT, on_interrupt, SA_RESTART);
}

bool was_interrupted(void) {
  return is_interrupted;
}
