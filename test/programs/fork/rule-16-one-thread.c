// The child has only the caller. What other threads held stays locked, but pthread_once runs again.
#include "pthreads.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static atomic_int beats, stops;

static void beat(void) {
  while (!stops)
    usleep(100), beats += 1;
}

static void *hold_and_beat(void *unused) {
  OK(pthread_mutex_lock(&mutex));
  OK(pthread_once(&once, beat));
  OK(pthread_mutex_unlock(&mutex));
  return unused;
}

static void run_again(void) {
  SAY("once runs in the child");
}

static void child(void) {
  int before = beats;
  usleep(5000);
  SHOW(beats == before);
  TRY(pthread_mutex_trylock(&mutex));
  OK(pthread_once(&once, run_again));
  // This ends the process only if no other thread is there.
  pthread_exit(NULL);
}

int main(void) {
  pthread_t thread = start(hold_and_beat, NULL);
  await_count(&beats, 1);
  reap("child", SPAWN(child()));
  stops = 1;
  finish(thread);
  TRY(pthread_mutex_trylock(&mutex));
}
