#include "pthreads.h"
#include <threads.h>

static mtx_t mutex;
static cnd_t changed;
static tss_t key;
static once_flag once = ONCE_FLAG_INIT;
static thread_local int own = 5;
static int turn;

static void greet(void) {
  SAY("once");
}

static void destroy(void *text) {
  SAY("%s", (char *)text);
}

static int play(void *text) {
  call_once(&once, greet);
  tss_set(key, text);
  mtx_lock(&mutex);
  turn = 1;
  cnd_signal(&changed);
  while (turn == 1)
    cnd_wait(&changed, &mutex);
  SHOW(tss_get(key) == text);
  mtx_unlock(&mutex);
  thrd_exit(-own);
}

static int try_lock(void *unused) {
  (void)unused;
  return mtx_trylock(&mutex) == thrd_busy &&
         mtx_timedlock(&mutex, soon(CLOCK_REALTIME)) == thrd_timedout;
}

int main(void) {
  thrd_t player, other;
  int result;
  own = 6;
  mtx_init(&mutex, mtx_timed | mtx_recursive);
  cnd_init(&changed);
  tss_create(&key, destroy);
  call_once(&once, greet);
  mtx_lock(&mutex);
  SHOW(mtx_lock(&mutex) == thrd_success);
  mtx_unlock(&mutex);
  SHOW(cnd_timedwait(&changed, &mutex, soon(CLOCK_REALTIME)) == thrd_timedout);
  SHOW(thrd_create(&player, play, "destructor") == thrd_success);
  SHOW(thrd_equal(player, thrd_current()));
  while (turn == 0)
    cnd_wait(&changed, &mutex);
  thrd_create(&other, try_lock, NULL);
  thrd_join(other, &result);
  SHOW(result);
  turn = 2;
  cnd_broadcast(&changed);
  mtx_unlock(&mutex);
  thrd_join(player, &result);
  SHOW(result);
}
