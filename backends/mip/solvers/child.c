#include "backends/mip/solvers/child.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

// Between the interrupt, on which some solvers still write their result, and the kill.
#define GRACE_SECONDS 0.25

enum { CANNOT_START = 127, OPEN_FOLDERS = 16, POLL_NANOSECONDS = 2000000 };

bool folder_open(Arena *arena, const char *kept, Folder *folder) {
  if (kept) {
    *folder = (Folder){kept, true};
    return mkdir(kept, 0777) == 0 || errno == EEXIST;
  }
  const char *base = getenv("TMPDIR");
  char *path = arena_printf(arena, "%s/batchwright-XXXXXX", base && *base ? base : "/tmp");
  *folder = (Folder){path, false};
  return mkdtemp(path) != NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status;
  (void)kind;
  (void)walk;
  remove(path);
  return 0;
}

void folder_close(const Folder *folder) {
  if (!folder->is_kept)
    nftw(folder->path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *folder_path(Arena *arena, const Folder *folder, const char *name) {
  return arena_printf(arena, "%s/%s", folder->path, name);
}

const char *folder_read(Arena *arena, const Folder *folder, const char *name) {
  Source source;
  source_read(arena, folder_path(arena, folder, name), &source);
  return source.text.start;
}

const char *find_program(Arena *arena, const char *name) {
  const char *rest = getenv("PATH");
  while (rest && *rest) {
    int length = (int)strcspn(rest, ":");
    const char *path = arena_printf(arena, "%.*s/%s", length, rest, name);
    struct stat status;
    char here[4096];
    if (length > 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        access(path, X_OK) == 0)
      return path[0] == '/' || !getcwd(here, sizeof here)
                 ? path
                 : arena_printf(arena, "%s/%s", here, path);
    rest += length + (rest[length] == ':');
  }
  return NULL;
}

// The child leads a process group, so that whatever it starts can be stopped with it.
_Noreturn static void become(const Folder *folder, const char *const *arguments, int log,
                             pid_t parent) {
  setpgid(0, 0);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  signal(SIGPIPE, SIG_DFL);
  signal(SIGINT, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  int nothing = open("/dev/null", O_RDONLY);
  if (getppid() == parent && nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
      dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0 && chdir(folder->path) == 0)
    execv(arguments[0], (char *const *)arguments);
  _exit(CANNOT_START);
}

static void relay_log(int log, off_t *relayed, const Observer *observer) {
  char buffer[4096];
  ssize_t length = observer->solver_log ? pread(log, buffer, sizeof buffer, *relayed) : 0;
  if (length <= 0)
    return;
  *relayed += length;
  observer->solver_log(observer->context, (Text){buffer, (int)length});
}

// Leaves the child unreaped, so that its number cannot pass to another process meanwhile.
static bool has_ended(pid_t child) {
  siginfo_t info = {0};
  return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid == child;
}

ChildEnd child_run(Arena *arena, const Folder *folder, const char *const *arguments,
                   double deadline, const Observer *observer) {
  ChildEnd end = {.status = CANNOT_START};
  int log =
      open(folder_path(arena, folder, "log.txt"), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (log < 0)
    return end;
  pid_t parent = getpid();
  // Otherwise an early interrupt would run the host program's handler in the child.
  sigset_t all;
  sigset_t hosts;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &hosts);
  pid_t child = fork();
  if (child == 0)
    become(folder, arguments, log, parent);
  pthread_sigmask(SIG_SETMASK, &hosts, NULL);
  if (child < 0) {
    close(log);
    return end;
  }
  setpgid(child, child);
  off_t relayed = 0;
  while (!has_ended(child) && !(end.was_stopped && seconds_now() >= deadline)) {
    if (!end.was_stopped && deadline_passed(deadline)) {
      kill(-child, SIGINT);
      end.was_stopped = true;
      deadline = seconds_now() + GRACE_SECONDS;
    }
    relay_log(log, &relayed, observer);
    nanosleep(&(struct timespec){0, POLL_NANOSECONDS}, NULL);
  }
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    continue;
  for (off_t before = -1; before < relayed;) {
    before = relayed;
    relay_log(log, &relayed, observer);
  }
  close(log);
  end.status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  end.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return end;
}
