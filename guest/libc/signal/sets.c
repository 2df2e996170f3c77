#include "checked.h"
#include <signal.h>

static unsigned long long bit(int signal) {
  return 1ULL << (signal - 1);
}

static int is_usable(int signal) {
  return (signal >= 1 && signal <= SIGSYS) || (signal >= SIGRTMIN && signal <= SIGRTMAX);
}

int sigemptyset(sigset_t *set) {
  set->__bits = 0;
  return 0;
}

int sigfillset(sigset_t *set) {
  set->__bits = ~(bit(SIGSYS + 1) | bit(SIGSYS + 2));
  return 0;
}

int sigaddset(sigset_t *set, int signal) {
  if (!is_usable(signal))
    return checked(-EINVAL);
  set->__bits |= bit(signal);
  return 0;
}

int sigdelset(sigset_t *set, int signal) {
  if (!is_usable(signal))
    return checked(-EINVAL);
  set->__bits &= ~bit(signal);
  return 0;
}

int sigismember(const sigset_t *set, int signal) {
  return signal >= 1 && signal < NSIG ? (set->__bits & bit(signal)) != 0 : checked(-EINVAL);
}

int sigisemptyset(const sigset_t *set) {
  return set->__bits == 0;
}

int sigandset(sigset_t *result, const sigset_t *a, const sigset_t *b) {
  result->__bits = a->__bits & b->__bits;
  return 0;
}

int sigorset(sigset_t *result, const sigset_t *a, const sigset_t *b) {
  result->__bits = a->__bits | b->__bits;
  return 0;
}
