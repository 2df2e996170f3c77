// siglongjmp abandons handlers and whatever they interrupted, and restores the mask if asked to.
#include "processes.h"

#include <setjmp.h>

static sigjmp_buf target, within;

static void jump(int signal) {
  siglongjmp(target, signal);
}

static void raise_next(int signal) {
  raise(signal + 2);
  SAY("the outer handler went on");
}

static void jump_within(int signal) {
  siglongjmp(within, signal);
}

static void catch_inner(int signal) {
  if (sigsetjmp(within, 1) == 0)
    raise(signal + 2);
  show_mask("back in the outer handler");
}

static void masks(void) {
  handle(SIGUSR1, jump, 0);
  change_mask(SIG_SETMASK, SIGNALS(SIGHUP));
  if (sigsetjmp(target, 1) == 0)
    change_mask(SIG_SETMASK, SIGNALS(SIGINT)), raise(SIGUSR1);
  show_mask("saved");
  if (sigsetjmp(target, 0) == 0)
    raise(SIGUSR1);
  show_mask("not saved");

  sigset_t none = SIGNALS(0);
  raise(SIGUSR1);
  if (sigsetjmp(target, 1) == 0)
    sigsuspend(&none);
  show_mask("out of sigsuspend");
  change_mask(SIG_SETMASK, none);

  handle(SIGUSR1, raise_next, 0);
  handle(SIGUSR2, jump, 0);
  if (sigsetjmp(target, 1) == 0)
    raise(SIGUSR1);
  show_mask("out of two handlers");
  handle(SIGUSR1, catch_inner, 0);
  handle(SIGUSR2, jump_within, 0);
  raise(SIGUSR1);
  show_mask("after it returned");
}

static void time_out(const char *what, void (*work)(void)) {
  handle(SIGALRM, jump, SA_RESTART);
  if (sigsetjmp(target, 1) == 0) {
    MUST(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 5000}}, NULL));
    work();
    SAY("%s returned", what);
  }
  SAY("%s timed out", what);
}

static Pipe silent;

static void read_nothing(void) {
  await_byte(silent);
}

static void sleep_long(void) {
  sleep(1000);
}

static void spin(void) {
  for (;;) {
  }
}

int main(void) {
  masks();
  silent = new_pipe();
  time_out("read", read_nothing);
  time_out("loop", spin);
  time_out("sleep", sleep_long);
  SHOW(usleep(1000));
  put(silent.writer, "later");
  show_read("the abandoned read took nothing", silent.reader, 10);

  static int rounds;
  handle(SIGUSR1, jump, 0);
  sigsetjmp(target, 1);
  if (++rounds < 100000)
    raise(SIGUSR1);
  SHOW(rounds);
}
