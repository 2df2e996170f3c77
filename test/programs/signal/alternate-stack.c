// sigaltstack, and which handlers run on the stack that it names.
#include "processes.h"

#include <setjmp.h>
#include <stdint.h>

static char area[1 << 17];
static sigjmp_buf outside;

static void where(const char *what) {
  char local;
  stack_t now;
  MUST(sigaltstack(NULL, &now));
  SAY("%s: on it %d, flags %d", what, (uintptr_t)escape(&local) - (uintptr_t)area < sizeof area,
      now.ss_flags);
}

static int set_stack(size_t size, int flags) {
  return sigaltstack(&(stack_t){.ss_sp = area, .ss_size = size, .ss_flags = flags}, NULL);
}

static void plain(int signal) {
  where(signal == SIGUSR1 ? "SA_ONSTACK" : "no SA_ONSTACK");
}

static void busy(int signal) {
  char mine[1000];
  memset(escape(mine), signal, sizeof mine);
  SHOW(set_stack(sizeof area, 0));
  SHOW(set_stack(0, SS_DISABLE));
  raise(SIGUSR1);
  raise(SIGUSR2);
  SHOW(all_bytes_are(mine, sizeof mine, signal));
}

static void jump_out(int signal) {
  siglongjmp(outside, signal);
}

static void fork_here(int signal) {
  pid_t child = MUST(fork());
  if (child == 0)
    where("forked in the handler");
  else
    join(child), _exit(signal != SIGTERM);
}

int main(void) {
  handle(SIGUSR1, plain, SA_ONSTACK);
  handle(SIGUSR2, plain, 0);
  handle(SIGHUP, busy, SA_ONSTACK);
  handle(SIGINT, jump_out, SA_ONSTACK);
  handle(SIGTERM, fork_here, SA_ONSTACK);
  raise(SIGUSR1);
  SHOW(set_stack(100, 0));
  SHOW(set_stack(sizeof area, 4));
  SHOW(set_stack(sizeof area, 0));
  stack_t now;
  MUST(sigaltstack(NULL, &now));
  SHOW(now.ss_sp == area && now.ss_size == sizeof area);
  raise(SIGUSR1);
  raise(SIGUSR2);
  raise(SIGHUP);
  if (!sigsetjmp(outside, 1))
    raise(SIGINT);
  where("after siglongjmp");
  join(SPAWN(raise(SIGUSR1)));
  join(SPAWN({
    char kept[1000];
    memset(escape(kept), 7, sizeof kept);
    raise(SIGTERM);
    where("the child returned");
    SHOW(all_bytes_are(kept, sizeof kept, 7));
  }));
  SHOW(set_stack(0, SS_DISABLE));
  raise(SIGUSR1);
}
