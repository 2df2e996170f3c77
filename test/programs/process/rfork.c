// rfork chooses what becomes of the descriptor table, and how the parent hears of the child's end.
// @forkbox-only Linux has no rfork
#include "processes.h"

#define RFORK(flags, ...)                                                                          \
  ({                                                                                               \
    pid_t child_ = MUST(rfork(RFPROC | (flags)));                                                  \
    if (child_ == 0) {                                                                             \
      __VA_ARGS__;                                                                                 \
      _exit(0);                                                                                    \
    }                                                                                              \
    child_;                                                                                        \
  })

static int global;

static void tables(char *self) {
  MUST(dup2(1, 10));
  join(RFORK(RFFDG, close(10), dup2(1, 11), global = 1));
  SAY("copied: 10 %d, 11 %d", is_open(10), is_open(11));
  reap("empty", RFORK(RFCFDG, _exit(is_open(0) + is_open(1) + is_open(2) + is_open(10))));
  join(RFORK(0, close(10), dup2(1, 11), global = 1));
  SAY("shared: 10 %d, 11 %d", is_open(10), is_open(11));
  EXPECT(global == 0);

  // exec takes a private table before it closes anything, and so does fork.
  MUST(fcntl(11, F_SETFD, FD_CLOEXEC));
  join(RFORK(0, MUST(execl(self, self, "child", NULL))));
  join(RFORK(0, join(SPAWN(close(11)))));
  EXPECT(is_open(11) && !is_open(12));

  // The table lasts as long as its last user.
  Pipe ended = new_pipe();
  join(SPAWN({
    pid_t parent = getpid();
    RFORK(0, {
      while (getppid() == parent)
        sched_yield();
      SAY("the survivor can write");
    });
  }));
  await_close(ended);
}

static void no_wait(void) {
  Pipe gate = new_pipe(), ended = new_pipe();
  pid_t parent = getpid();
  pid_t child = RFORK(RFFDG | RFNOWAIT, await_close(gate), SHOW(getppid() != parent));
  REFUSED(waitpid(child, NULL, WNOHANG), ECHILD);
  close(gate.writer);
  await_close(ended);
  REFUSED(wait(NULL), ECHILD);
}

static void exit_signal(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGCHLD, SIGUSR1));
  pid_t child = RFORK(RFFDG | RFTSIGZMB | RFTSIGFLAGS(SIGUSR1), _exit(3));
  EXPECT(accept_signal(SIGUSR1).si_pid == child);
  reap("with SIGUSR1", child);
  reap("with no signal", RFORK(RFFDG | RFTSIGZMB | RFTSIGFLAGS(0), _exit(4)));
  show_pending("pending");
}

int main(int argc, char **argv) {
  if (argc > 1)
    return dup2(1, 12), is_open(11);
  tables(argv[0]);
  no_wait();
  exit_signal();
  REFUSED(rfork(RFPROC | RFFDG | RFCFDG), EINVAL);
  REFUSED(rfork(RFPROC | RFFDG | RFTSIGZMB | RFTSIGFLAGS(200)), EINVAL);
  REFUSED(rfork(RFPROC | RFFDG | RFTSIGFLAGS(SIGUSR1)), EINVAL);
  REFUSED(rfork(RFPROC | 1 << 5), EINVAL); // FreeBSD's RFMEM
  REFUSED(rfork(-1), EINVAL);
  REFUSED(wait(NULL), ECHILD);
}
