// What exec keeps of a process, and what it resets.
#include "processes.h"

enum { KEPT = 10, CLOSED = 11 };
static int global = 1;

static void write_identity(char *text) {
  sprintf(text, "%d %d %d %d", getpid(), getppid(), getpgrp(), getsid(0));
}

static void after(char *identity_before) {
  char identity[64];
  write_identity(identity);
  SHOW(strcmp(identity, identity_before));
  SHOW(global);
  SHOW(is_open(CLOSED));
  show_read("the offset is kept", KEPT, 10);
  SHOW(access("marker", F_OK));
  SAY("umask %03o", (int)umask(0));
  SHOW(limit_of(RLIMIT_NOFILE).rlim_cur);
  SHOW(getpriority(PRIO_PROCESS, 0));
  SHOW(read_clock(CLOCK_PROCESS_CPUTIME_ID) >= 20 * MILLISECOND);

  SAY("SIGUSR1 %s, SIGINT %s", disposition(SIGUSR1), disposition(SIGINT));
  struct sigaction action;
  MUST(sigaction(SIGUSR1, NULL, &action));
  SHOW(action.sa_flags & (SA_RESTART | SA_ONSTACK));
  stack_t stack;
  MUST(sigaltstack(NULL, &stack));
  SHOW(stack.ss_flags == SS_DISABLE);
  show_mask("mask");
  show_pending("pending");
  SHOW(accept_signal(SIGRTMIN + 1).si_value.sival_int);
  SHOW(alarm(0) > 900);
  SHOW(interval_timer(ITIMER_VIRTUAL).it_interval.tv_sec);
  SHOW(interval_timer(ITIMER_PROF).it_interval.tv_sec);

  int status;
  MUST(wait(&status));
  describe_status("a child from before", status);
  // The POSIX timer would go off meanwhile, and SIGUSR2 now kills.
  usleep(600000);
  SAY("the POSIX timer is gone");
  change_mask(SIG_UNBLOCK, SIGNALS(SIGUSR1));
}

static void before(char *self) {
  global = 2;
  MUST(dup2(new_file("file", "abcdef"), KEPT));
  MUST(lseek(KEPT, 3, SEEK_SET));
  MUST(fcntl(KEPT, F_DUPFD_CLOEXEC, CLOSED));
  MUST(mkdir("inner", 0755));
  MUST(chdir("inner"));
  install_text("marker", "", 0644);
  umask(027);
  set_soft_limit(RLIMIT_NOFILE, 50);
  burn(20 * MILLISECOND);
  MUST(setpriority(PRIO_PROCESS, 0, 19));
  SPAWN(exit(7));

  static char stack[65536];
  MUST(sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL));
  handle(SIGUSR1, do_nothing, SA_RESTART | SA_ONSTACK);
  handle(SIGUSR2, do_nothing, SA_RESTART);
  handle(SIGINT, SIG_IGN, 0);
  change_mask(SIG_BLOCK, SIGNALS(SIGUSR1, SIGTERM, SIGRTMIN + 1));
  raise(SIGUSR1);
  MUST(sigqueue(getpid(), SIGRTMIN + 1, (union sigval){.sival_int = 42}));
  alarm(1000);
  tick_every(ITIMER_VIRTUAL, 2000 * SECOND);
  tick_every(ITIMER_PROF, 3000 * SECOND);

  timer_t timer;
  struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR2};
  struct timespec period = timespec_of(500 * MILLISECOND);
  MUST(timer_create(CLOCK_MONOTONIC, &event, &timer));
  MUST(timer_settime(timer, 0, &(struct itimerspec){period, period}, NULL));
  char identity[64];
  write_identity(identity);
  MUST(execl(self, self, "after", identity, NULL));
}

static char *program;

static void exec_from_handler(int signal) {
  (void)signal;
  MUST(execl(program, program, "mask", NULL));
}

int main(int argc, char **argv) {
  if (argc == 3)
    return after(argv[2]), 0;
  if (argc == 2)
    return show_mask("mask after an exec in a handler"), 0;
  program = argv[0];
  reap("the new program", SPAWN(before(program)));
  join(SPAWN(handle(SIGHUP, exec_from_handler, 0), raise(SIGHUP)));
}
