#include "thread.h"
#include <limits.h>
#include <stdlib.h>

// A key's version is odd while the key exists. A value that was set under an older version reads as
// null, so deleting a key need not clear it in every thread.
static struct {
  atomic_uint version;
  void (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

struct key_value {
  unsigned version;
  void *value;
};

static bool exists(pthread_key_t key) {
  return key < PTHREAD_KEYS_MAX && keys[key].version % 2 == 1;
}

int pthread_key_create(pthread_key_t *made, void (*destructor)(void *)) {
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
    unsigned version = keys[key].version;
    if (version % 2 == 0 && swap_if(&keys[key].version, version, version + 1)) {
      keys[key].destructor = destructor;
      *made = key;
      return 0;
    }
  }
  return EAGAIN;
}

int pthread_key_delete(pthread_key_t key) {
  if (!exists(key))
    return EINVAL;
  keys[key].version++;
  return 0;
}

void *pthread_getspecific(pthread_key_t key) {
  struct key_value *values = pthread_self()->key_values;
  return values && exists(key) && values[key].version == keys[key].version ? values[key].value
                                                                           : NULL;
}

int pthread_setspecific(pthread_key_t key, const void *value) {
  pthread_t self = pthread_self();
  if (!exists(key))
    return EINVAL;
  if (!self->key_values && !(self->key_values = calloc(PTHREAD_KEYS_MAX, sizeof *self->key_values)))
    return ENOMEM;
  self->key_values[key] = (struct key_value){keys[key].version, (void *)value};
  return 0;
}

// Returns whether any destructor ran, since that may have set values again.
static bool destroy_values(struct key_value *values) {
  bool ran = false;
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
    void (*destructor)(void *) = keys[key].destructor;
    void *value = pthread_getspecific(key);
    if (value && destructor) {
      values[key].value = NULL;
      destructor(value);
      ran = true;
    }
  }
  return ran;
}

void __run_key_destructors(void) {
  pthread_t self = pthread_self();
  if (!self->key_values)
    return;
  for (int round = 0; round < PTHREAD_DESTRUCTOR_ITERATIONS; round++)
    if (!destroy_values(self->key_values))
      break;
  struct key_value *values = self->key_values;
  self->key_values = NULL;
  free(values);
}
