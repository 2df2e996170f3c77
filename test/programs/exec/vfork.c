// A vfork child borrows its parent's memory, and the parent waits until it exits or execs.
#include "processes.h"

static volatile int shared, handled;

static void note(int signal) {
  (void)signal;
  handled = shared;
}

// Leaves the stack below the caller in ruins.
static __attribute__((noinline)) void scribble_and_exit(int status) {
  char junk[4096];
  memset(escape(junk), 0xff, sizeof junk);
  _exit(status);
}

static void shares_memory(void) {
  volatile int local = 1;
  pid_t child = vfork();
  if (child == 0) {
    usleep(20000);
    local = 2;
    shared = getpid();
    scribble_and_exit(3);
  }
  SHOW(local);
  SHOW(shared == child);
  SHOW(getpid() != child);
  reap("_exit", child);
}

static void has_its_own_kernel_state(void) {
  int fd = new_file("file", "");
  umask(022);
  handle(SIGUSR1, note, 0);
  pid_t child = vfork();
  if (child == 0) {
    close(fd);
    umask(077);
    signal(SIGUSR1, SIG_IGN);
    kill(getppid(), SIGUSR1);
    usleep(20000);
    shared = 5;
    _exit(0);
  }
  join(child);
  SHOW(is_open(fd));
  SHOW(umask(0) == 022);
  SAY("the parent's handler ran after the child: %d", handled == 5);
}

static void exec_releases_the_parent(char *self) {
  Pipe input = new_pipe();
  pid_t child = vfork();
  if (child == 0) {
    execl("missing", "missing", NULL);
    shared = errno;
    dup2(input.reader, 0);
    execl(self, self, "child", NULL);
    _exit(127);
  }
  SAY("the failed exec: %s", errno_name(shared));
  put(input.writer, "sent after vfork returned");
  reap("exec", child);
}

static void death_releases_the_parent(void) {
  pid_t child = vfork();
  if (child == 0) {
    kill(getpid(), SIGKILL);
    _exit(0);
  }
  reap("killed", child);
}

static void nests(void) {
  shared = 0;
  pid_t child = vfork();
  if (child == 0) {
    pid_t grandchild = vfork();
    if (grandchild == 0)
      shared += 1, _exit(0);
    join(grandchild);
    join(SPAWN(shared += 10, _exit(0)));
    shared += 100;
    _exit(0);
  }
  join(child);
  SAY("after vfork and fork within vfork: %d", shared);
}

static void outlives_its_parent(void) {
  Pipe ended = new_pipe();
  pid_t parent = SPAWN({
    pid_t lender = getpid();
    shared = 77;
    if (vfork() == 0) {
      kill(lender, SIGKILL);
      while (getppid() == lender)
        sched_yield();
      SAY("the orphan still has the memory: %d", shared);
      _exit(0);
    }
  });
  await_close(ended);
  reap("its parent", parent);
}

static void count_once(void) {
  pid_t child = vfork();
  if (child == 0)
    shared++, _exit(0);
  join(child);
}

int main(int argc, char **argv) {
  if (argc > 1)
    return show_read("stdin", 0, 100), 4;
  shares_memory();
  has_its_own_kernel_state();
  exec_releases_the_parent(argv[0]);
  death_releases_the_parent();
  nests();
  outlives_its_parent();
  shared = 0;
  for (int i = 0; i < 2000; i++)
    count_once();
  SHOW(shared);
}
