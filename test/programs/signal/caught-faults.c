// A handler catches a crash, and leaves by siglongjmp or exit.
#include "check.h"

#include <setjmp.h>

static sigjmp_buf back;
static char *volatile note;
static volatile int zero, one = 1;

static void jump_back(int signal, siginfo_t *info, void *context) {
  (void)context;
  siglongjmp(back, info->si_code > 0 ? signal : -1);
}

static void show_note_and_exit(int signal) {
  char filler[2000];
  memset(escape(filler), 'x', sizeof filler);
  SAY("%s", note);
  exit(signal);
}

static void give_up(int number) {
  signal(number, SIG_DFL);
}

static void write_null(void) {
  *(volatile int *)escape(NULL) = 1;
}

static void null_in_libc(void) {
  zero = strlen(escape(NULL));
}

static void call_null(void) {
  ((void (*)(void))escape(NULL))();
}

static void divide(void) {
  zero = one / zero;
}

static void overflow(void) {
  char frame[500];
  escape(frame);
  if (one)
    overflow();
  escape(frame);
}

static int descend(int depth) {
  return one ? descend(depth + 1) * one + one : 0;
}

static void overflow_with_small_frames(void) {
  zero = descend(0);
}

static void crash_with_note(void) {
  char text[] = "the crashed function's variables are intact";
  note = escape(text);
  getpid(); // Could read it, for all the optimiser knows.
  write_null();
}

#define TRY(crash) try(#crash, crash)
static void try(const char *name, void (*crash)(void)) {
  int signal = sigsetjmp(back, 1);
  if (signal == 0)
    crash();
  SAY("%s: caught %d", name, signal);
}

int main(void) {
  static char spare[65536];
  struct sigaction action = {.sa_sigaction = jump_back, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  MUST(sigaction(SIGSEGV, &action, NULL));
  MUST(sigaction(SIGFPE, &action, NULL));
  TRY(write_null);
  TRY(null_in_libc);
  TRY(call_null);
  TRY(divide);
  reap("no stack for the handler", SPAWN(overflow()));
  MUST(sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL));
  TRY(overflow);
  TRY(overflow_with_small_frames);
  TRY(overflow);

  sigset_t all;
  sigfillset(&all);
  reap("exit", SPAWN(signal(SIGSEGV, show_note_and_exit), crash_with_note()));
  reap("return", SPAWN(signal(SIGFPE, give_up), divide()));
  reap("ignored", SPAWN(signal(SIGSEGV, SIG_IGN), write_null()));
  reap("blocked", SPAWN(sigprocmask(SIG_BLOCK, &all, NULL), write_null()));
}
