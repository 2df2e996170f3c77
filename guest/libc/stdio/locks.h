// Each call of stdio locks its stream, once there are threads.
#pragma once

#include "stream.h"
#include "wrap.h"

// Returns what to pass to leave_stream: the stream, or null if this call did not have to lock it.
static inline FILE *enter_stream(FILE *stream) {
  return __threads ? __threads->enter_stream(stream) : NULL;
}

static inline void leave_stream(FILE *entered) {
  if (entered)
    __threads->leave_stream(entered);
}

// Defines a function that calls wasi-libc's with `stream` locked.
#define LOCKED(type, name, stream, parameters, arguments)                                          \
  WRAP(type, name, parameters) {                                                                   \
    if (!__threads)                                                                                \
      return __inner_##name arguments;                                                             \
    FILE *entered = enter_stream(stream);                                                          \
    type result = __inner_##name arguments;                                                        \
    leave_stream(entered);                                                                         \
    return result;                                                                                 \
  }

// Locks and returns the list of open streams. stdin, stdout and stderr are not in it.
FILE **__ofl_lock(void);
void __ofl_unlock(void);

// The rest of libc calls these only through the hooks in __threads.
FILE *__enter_stream(FILE *);
void __leave_stream(FILE *);
void __note_unbuffered(FILE *);
int __flush_streams(void);
void __seize_streams(void);
void __reset_stream_locks(void);
