// _Fork works in a signal handler, and the child returns from it to whatever was interrupted.
#include "processes.h"

static volatile pid_t child;
static Pipe input;

static void fork_here(int signal) {
  (void)signal;
  tick_every(ITIMER_REAL, 0);
  if (child != -1)
    return;
  child = MUST(_Fork());
  if (child == 0)
    show_mask("the child's mask in the handler");
  else
    join(child);
  put(input.writer, "x");
}

static void raise_inner(int signal) {
  raise(SIGALRM);
  EXPECT(signal == SIGUSR1);
}

static void by_raise(void) {
  raise(SIGALRM);
}

static void nested(void) {
  raise(SIGUSR1);
}

static void busy(void) {
  tick_every(ITIMER_REAL, MILLISECOND);
  while (child == -1) {
  }
}

static void suspended(void) {
  sigset_t none = SIGNALS(0);
  change_mask(SIG_BLOCK, SIGNALS(SIGALRM));
  tick_every(ITIMER_REAL, MILLISECOND);
  SHOW(sigsuspend(&none));
  change_mask(SIG_UNBLOCK, SIGNALS(SIGALRM));
}

static void restarted_read(void) {
  tick_every(ITIMER_REAL, 5 * MILLISECOND);
  show_read("read", input.reader, 1);
}

static void interrupt(const char *what, void (*work)(void)) {
  char kept[300];
  memset(escape(kept), 3, sizeof kept);
  input = new_pipe();
  child = -1;
  work();
  SAY("%s: the %s goes on, intact %d", what, child ? "parent" : "child",
      all_bytes_are(kept, sizeof kept, 3));
  if (child == 0)
    show_mask("the child's mask afterwards"), _exit(0);
}

int main(void) {
  handle(SIGALRM, fork_here, SA_RESTART);
  handle(SIGUSR1, raise_inner, 0);
  interrupt("raise", by_raise);
  interrupt("nested", nested);
  interrupt("busy", busy);
  interrupt("sigsuspend", suspended);
  interrupt("read", restarted_read);
}
