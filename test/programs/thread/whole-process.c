// What any thread can do to its process: exit, exec, fork, outlive main and overflow its stack.
#include "pthreads.h"
#include <sys/resource.h>

static char *program;
static pthread_t first;

static void *call_exit(void *unused) {
  (void)unused;
  printf("flushed by exit\n");
  exit(3);
}

static void *call_exec(void *unused) {
  execl(program, program, "again", NULL);
  return unused;
}

static void *echo(void *text) {
  return text;
}

static void *call_fork(void *unused) {
  pid_t child = MUST(fork());
  if (child > 0)
    reap("child of a thread", child);
  else
    SAY("%s %d", (char *)in_thread(echo, "the child's id is its pid:"), gettid() == getpid());
  // In the child this is the last thread.
  return unused;
}

static void *outlive_main(void *unused) {
  SAY("%s", (char *)finish(first));
  return unused;
}

static void at_exit(void) {
  SAY("atexit");
}

static void *overflow(void *above) {
  char frame[512];
  if (!escape(frame))
    return above;
  return escape(overflow(frame)) ? above : NULL;
}

static void *hold_stdout(void *is_held) {
  flockfile(stdout);
  ++*(atomic_int *)is_held;
  pause();
  return NULL;
}

int main(int count, char **arguments) {
  if (count > 1)
    return SAY("exec: the id is the pid: %d", gettid() == getpid()), 4;
  program = arguments[0];
  reap("exit", SPAWN(in_thread(call_exit, NULL)));
  reap("exec", SPAWN(in_thread(call_exec, NULL)));
  in_thread(call_fork, NULL);
  reap("main ends first", SPAWN(atexit(at_exit), first = pthread_self(), start(outlive_main, NULL),
                                pthread_exit("main's result")));
  reap("overflow", SPAWN(setrlimit(RLIMIT_CORE, &(struct rlimit){0}), in_thread(overflow, NULL)));
  atomic_int is_held = 0;
  reap("exit with stdout locked", SPAWN(start(hold_stdout, &is_held), await_count(&is_held, 1)));
}
