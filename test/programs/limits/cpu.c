// The soft CPU limit sends SIGXCPU, and the hard one SIGKILL.
#include "processes.h"

static void warn_once(int signal) {
  SAY("signal %d, not early: %d", signal, cpu_time(RUSAGE_SELF) >= 500 * MILLISECOND);
  handle(signal, SIG_IGN, 0);
}

static void spin(rlim_t soft, rlim_t hard) {
  MUST(set_limit(RLIMIT_CPU, soft, hard));
  for (;;) {
  }
}

int main(void) {
  reap("by default", SPAWN(spin(1, 100)));
  reap("caught", SPAWN(handle(SIGXCPU, warn_once, 0), spin(1, 2)));
}
