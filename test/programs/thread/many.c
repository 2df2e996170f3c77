// @forkbox-only It runs out of memory
// @memoryMiB 64
// A thousand threads at once, and many more in turn than would fit if any left something behind.
#include "pthreads.h"

enum { AT_ONCE = 1000, IN_TURN = 35000 };

static pthread_barrier_t all;
static sem_t done;

static void *meet(void *value) {
  pthread_barrier_wait(&all);
  return value;
}

static void *report(void *unused) {
  MUST(sem_post(&done));
  return unused;
}

static void *hang(void *unused) {
  pause();
  return unused;
}

static int start_until_refused(void) {
  int count = 0, error;
  for (pthread_t thread; !(error = pthread_create(&thread, NULL, hang, NULL));)
    count++;
  return error == EAGAIN ? count : 0;
}

static int room_in_a_child(void) {
  int status;
  MUST(waitpid(SPAWN(exit(start_until_refused())), &status, 0));
  return WEXITSTATUS(status);
}

static void crowd(void) {
  static pthread_t threads[AT_ONCE];
  pthread_attr_t attributes;
  OK(pthread_attr_init(&attributes));
  OK(pthread_attr_setstacksize(&attributes, 32 << 10));
  OK(pthread_barrier_init(&all, NULL, AT_ONCE));
  for (intptr_t i = 0; i < AT_ONCE; i++)
    OK(pthread_create(&threads[i], &attributes, meet, (void *)i));
  long sum = 0;
  for (int i = 0; i < AT_ONCE; i++)
    sum += (intptr_t)finish(threads[i]);
  SAY("sum: %ld", sum);

  MUST(sem_init(&done, 0, 0));
  for (int i = 0; i < IN_TURN; i++) {
    pthread_t thread = start(report, NULL);
    MUST(sem_wait(&done));
    OK(i % 2 ? pthread_detach(thread) : pthread_join(thread, NULL));
  }
}

int main(void) {
  int room = room_in_a_child();
  SHOW(room > 200);
  reap("crowd", SPAWN(crowd()));
  SHOW(room_in_a_child() == room);
}
