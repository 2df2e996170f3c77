// A fault kills that process alone, by the signal that Linux sends on x86-64.
#include "check.h"

static int *volatile null, *volatile wild = (int *)0xf0000000;
static void (*volatile no_function)(void);
static volatile int zero, lowest = -0x7fffffff - 1, minus_one = -1;

int main(void) {
  reap("NULL write", SPAWN(*null = 1));
  reap("NULL read", SPAWN(exit(*null)));
  reap("write just above NULL", SPAWN(null[200] = 1));
  reap("memset of NULL", SPAWN(memset(null, 1, 100 + zero)));
  reap("NULL call", SPAWN(no_function()));
  reap("wild write", SPAWN(*wild = 1));
  reap("division by zero", SPAWN(exit(lowest / zero)));
  reap("remainder by zero", SPAWN(exit(lowest % zero)));
  reap("division overflow", SPAWN(exit(lowest / minus_one)));
  reap("abort", SPAWN(abort()));
  reap("__builtin_trap", SPAWN(__builtin_trap()));
  reap("a healthy child", SPAWN(exit(0)));
}
