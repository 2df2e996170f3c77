// The locks and keys of <threads.h>, whose types are laid out like those of <pthread.h>.
#include "c11.h"
#include <pthread.h>

#define MUTEX(mutex) ((pthread_mutex_t *)(mutex))
#define CONDITION(condition) ((pthread_cond_t *)(condition))

void call_once(once_flag *once, void (*routine)(void)) {
  pthread_once(once, routine);
}

int mtx_init(mtx_t *mutex, int type) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  if (type & mtx_recursive)
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
  return c11_result(pthread_mutex_init(MUTEX(mutex), &attributes));
}

void mtx_destroy(mtx_t *mutex) {
  pthread_mutex_destroy(MUTEX(mutex));
}

int mtx_lock(mtx_t *mutex) {
  return c11_result(pthread_mutex_lock(MUTEX(mutex)));
}

int mtx_trylock(mtx_t *mutex) {
  return c11_result(pthread_mutex_trylock(MUTEX(mutex)));
}

int mtx_unlock(mtx_t *mutex) {
  return c11_result(pthread_mutex_unlock(MUTEX(mutex)));
}

int mtx_timedlock(mtx_t *restrict mutex, const struct timespec *restrict time) {
  return c11_result(pthread_mutex_timedlock(MUTEX(mutex), time));
}

int cnd_init(cnd_t *condition) {
  return c11_result(pthread_cond_init(CONDITION(condition), NULL));
}

void cnd_destroy(cnd_t *condition) {
  pthread_cond_destroy(CONDITION(condition));
}

int cnd_signal(cnd_t *condition) {
  return c11_result(pthread_cond_signal(CONDITION(condition)));
}

int cnd_broadcast(cnd_t *condition) {
  return c11_result(pthread_cond_broadcast(CONDITION(condition)));
}

int cnd_wait(cnd_t *condition, mtx_t *mutex) {
  return c11_result(pthread_cond_wait(CONDITION(condition), MUTEX(mutex)));
}

int cnd_timedwait(cnd_t *restrict condition, mtx_t *restrict mutex,
                  const struct timespec *restrict time) {
  return c11_result(pthread_cond_timedwait(CONDITION(condition), MUTEX(mutex), time));
}

int tss_create(tss_t *key, tss_dtor_t destructor) {
  return c11_result(pthread_key_create(key, destructor));
}

void tss_delete(tss_t key) {
  pthread_key_delete(key);
}

void *tss_get(tss_t key) {
  return pthread_getspecific(key);
}

int tss_set(tss_t key, void *value) {
  return c11_result(pthread_setspecific(key, value));
}
