// Each thread has its own mask and its own pending signals.
#include "pthreads.h"

static _Thread_local const char *name = "main";
static const char *volatile taker;
static sem_t handled;
static sigset_t usr1;
static atomic_int step;

static void on_signal(int signal) {
  (void)signal;
  taker = name;
  sem_post(&handled);
}

static void await_handler(void) {
  while (sem_wait(&handled) < 0) {
  }
  SAY("taken by %s", taker);
}

static int is_pending(void) {
  sigset_t pending;
  MUST(sigpending(&pending));
  return sigismember(&pending, SIGUSR1);
}

static void *work(void *unused) {
  name = "worker";
  await_count(&step, 1);
  SAY("pending in the worker: %d", is_pending());
  OK(pthread_sigmask(SIG_UNBLOCK, &usr1, NULL));
  await_count(&step, 2);
  return unused;
}

static void *take_by_sigwait(void *unused) {
  int signal;
  OK(sigwait(&usr1, &signal));
  SAY("sigwait: %d", signal);
  return unused;
}

int main(void) {
  MUST(sem_init(&handled, 0, 0));
  signal(SIGUSR1, on_signal);
  sigaddset(&usr1, SIGUSR1);
  OK(pthread_sigmask(SIG_BLOCK, &usr1, NULL));
  pthread_t worker = start(work, NULL);
  TRY(pthread_kill(worker, 100));
  TRY(pthread_kill(worker, SIGUSR1));
  SAY("pending in main: %d", is_pending());
  step = 1;
  await_handler();
  MUST(kill(getpid(), SIGUSR1));
  await_handler();
  MUST(raise(SIGUSR1));
  SAY("pending in main: %d", is_pending());
  OK(pthread_sigmask(SIG_UNBLOCK, &usr1, NULL));
  await_handler();
  step = 2;
  finish(worker);

  OK(pthread_sigmask(SIG_BLOCK, &usr1, NULL));
  worker = start(take_by_sigwait, NULL);
  MUST(kill(getpid(), SIGUSR1));
  finish(worker);
}
