// Macros that define the functions of the pthread_*attr_t types, which are nearly all alike.
#pragma once

#include <errno.h>
#include <forkbox/abi/priorities.h>
#include <pthread.h>
#include <stdbool.h>

static inline bool is_priority(int value) {
  return value >= MIN_PRIORITY && value <= MAX_PRIORITY;
}

// A getter and a setter. `field` may use `attributes`, and `is_valid` may use `value`.
#define ACCESSORS(kind, name, type, field, is_valid)                                               \
  int pthread_##kind##_get##name(const pthread_##kind##_t *restrict attributes,                    \
                                 type *restrict value) {                                           \
    *value = field;                                                                                \
    return 0;                                                                                      \
  }                                                                                                \
  int pthread_##kind##_set##name(pthread_##kind##_t *attributes, type value) {                     \
    if (!(is_valid))                                                                               \
      return EINVAL;                                                                               \
    field = value;                                                                                 \
    return 0;                                                                                      \
  }

// Defines the functions that every kind of lock attribute has: init, destroy and the pshared pair.
// Every lock works between processes anyway, so pshared is stored but has no effect.
#define LOCK_ATTRIBUTES(kind, sharing_field)                                                       \
  int pthread_##kind##_init(pthread_##kind##_t *attributes) {                                      \
    *attributes = (pthread_##kind##_t){0};                                                         \
    return 0;                                                                                      \
  }                                                                                                \
  int pthread_##kind##_destroy(pthread_##kind##_t *attributes) {                                   \
    (void)attributes;                                                                              \
    return 0;                                                                                      \
  }                                                                                                \
  ACCESSORS(kind, pshared, int, sharing_field,                                                     \
            value == PTHREAD_PROCESS_PRIVATE || value == PTHREAD_PROCESS_SHARED)
