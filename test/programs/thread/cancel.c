#include "pthreads.h"
#include <poll.h>

static Pipe silent;
static FILE *stream;
static sem_t empty;
static pthread_mutex_t mutex = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static atomic_int step;

static void say(void *text) {
  SAY("%s", (char *)text);
}

static void unlock(void *unused) {
  (void)unused;
  TRY(pthread_mutex_unlock(&mutex));
}

static void in_cond_wait(void) {
  OK(pthread_mutex_lock(&mutex));
  pthread_cleanup_push(unlock, NULL);
  for (;;)
    pthread_cond_wait(&condition, &mutex);
  pthread_cleanup_pop(0);
}

static void in_read(void) {
  SHOW(read(silent.reader, &(char){0}, 1));
}
static void in_sleep(void) {
  sleep(1000);
}
static void in_pause(void) {
  pause();
}
static void in_poll(void) {
  poll(NULL, 0, -1);
}
static void in_sem_wait(void) {
  sem_wait(&empty);
}
static void in_getc(void) {
  getc(stream);
}
static void in_once(void) {
  pthread_once(&once, in_pause);
}
static void after_once(void) {
  say("once runs again");
}

static void in_testcancel(void) {
  for (;;)
    pthread_testcancel();
}

static void in_a_loop(void) {
  pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
  for (volatile unsigned i = 0;; i++) {
  }
}

static void in_mutex_lock(void) {
  pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
  pthread_mutex_lock(&mutex);
}

static void *run(void *function) {
  ((void (*)(void))function)();
  return NULL;
}

// Once as it starts, and once when it has had time to wait.
#define CANCEL(function) cancel(#function, function)
static void cancel(const char *name, void (*function)(void)) {
  int cancelled = 0;
  for (int waits = 0; waits < 2; waits++) {
    pthread_t thread = start(run, function);
    if (waits)
      usleep(3000);
    OK(pthread_cancel(thread));
    cancelled += finish(thread) == PTHREAD_CANCELED;
  }
  SAY("%s: cancelled %d times", name, cancelled);
}

static void *put_off(void *unused) {
  OK(pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL));
  pthread_cleanup_push(say, "outer handler");
  pthread_cleanup_push(say, "popped handler");
  pthread_cleanup_pop(1);
  pthread_cleanup_push(say, "inner handler");
  step = 1;
  await_count(&step, 2);
  SHOW(usleep(1000));
  OK(pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL));
  // No cancellation point, though it waits.
  step = pthread_mutex_timedlock(&mutex, soon(CLOCK_REALTIME));
  put(STDOUT_FILENO, "not reached\n");
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
  return unused;
}

int main(void) {
  silent = new_pipe();
  stream = fdopen(silent.reader, "r");
  MUST(sem_init(&empty, 0, 0));
  CANCEL(in_read);
  CANCEL(in_sleep);
  CANCEL(in_pause);
  CANCEL(in_poll);
  CANCEL(in_sem_wait);
  CANCEL(in_cond_wait);
  CANCEL(in_testcancel);
  CANCEL(in_a_loop);
  CANCEL(in_once);
  OK(pthread_once(&once, after_once));
  CANCEL(in_getc);
  put(silent.writer, "x");
  SHOW(getc(stream));
  OK(pthread_mutex_lock(&mutex));
  CANCEL(in_mutex_lock);

  pthread_t thread = start(put_off, NULL);
  await_count(&step, 1);
  OK(pthread_cancel(thread));
  step = 2;
  SHOW(finish(thread) == PTHREAD_CANCELED);
  SHOW(step == ETIMEDOUT);
}
