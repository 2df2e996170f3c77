// A handler runs whatever it was declared to take and return, as old programs expect.
#include "../check.h"

static void takes_nothing(void) {
  SAY("takes nothing");
}

static int returns_a_number(int number) {
  SAY("returns a number, and got %d", number);
  return 1;
}

static void takes_two(int number, siginfo_t *info) {
  SAY("takes two, and got %d with code %d", number, info->si_code);
}

static void takes_three(int number, siginfo_t *info, void *context) {
  (void)info, (void)context;
  SAY("takes three, and got %d", number);
}

static void forks(void) {
  reap("child of a handler", SPAWN(_exit(3)));
}

static void try(void *handler, int flags) {
  MUST(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL));
  MUST(kill(getpid(), SIGUSR1));
}

int main(void) {
  try(takes_nothing, 0);
  try(takes_nothing, SA_SIGINFO);
  try(returns_a_number, 0);
  try(returns_a_number, SA_SIGINFO);
  try(takes_two, SA_SIGINFO);
  try(takes_three, 0);
  try(forks, 0);
}
