// The locks of streams, and what becomes of them at a cancellation, a fork and exit.
#include "locks.h"
#include "thread/thread.h"

// These references are weak, so that they do not link in a stream that the program does not use.
extern FILE __stdin_FILE __attribute__((weak)), __stdout_FILE __attribute__((weak)),
    __stderr_FILE __attribute__((weak));

void flockfile(FILE *stream) {
  __lock(&stream->lock);
}

int ftrylockfile(FILE *stream) {
  return __try_lock(&stream->lock) ? 0 : EBUSY;
}

void funlockfile(FILE *stream) {
  __unlock(&stream->lock);
}

FILE *__enter_stream(FILE *stream) {
  pthread_t self = pthread_self();
  if (__lock_owner(&stream->lock) == self)
    return NULL;
  __lock(&stream->lock);
  stream->outer = self->stream;
  self->stream = stream;
  return stream;
}

void __leave_stream(FILE *stream) {
  pthread_self()->stream = stream->outer;
  __unlock(&stream->lock);
}

// wasi-libc's printf lends an unbuffered stream a temporary buffer on its stack. This records the
// stream and its real buffer, in case that printf never returns. A null stream clears the record.
void __note_unbuffered(FILE *stream) {
  pthread_t self = pthread_self();
  self->own_buffer = stream ? stream->buffer : NULL;
  self->unbuffered_stream = stream;
}

// Gives an unbuffered stream its real buffer back, for a thread that will never finish its printf.
static void restore_unbuffered(pthread_t thread) {
  FILE *stream = thread->unbuffered_stream;
  if (!stream)
    return;
  stream->buffer = thread->own_buffer;
  stream->buffer_size = 0;
  stream->write_start = stream->write_next = stream->write_end = NULL;
  thread->unbuffered_stream = NULL;
}

void __abandon_streams(void) {
  pthread_t self = pthread_self();
  restore_unbuffered(self);
  while (self->stream)
    __leave_stream(self->stream);
}

// Calls `visit` on every open stream, and returns the results ORed together.
static int for_each_stream(int (*visit)(FILE *)) {
  FILE *standard[] = {&__stdin_FILE, &__stdout_FILE, &__stderr_FILE};
  int result = 0;
  for (FILE *stream = *__ofl_lock(); stream; stream = stream->next)
    result |= visit(stream);
  __ofl_unlock();
  for (size_t i = 0; i < sizeof standard / sizeof *standard; i++)
    if (standard[i])
      result |= visit(standard[i]);
  return result;
}

// Flushes a stream only if it has buffered output. Other streams are not even locked, since a
// thread that is blocked in a read may hold the lock for ever.
static int flush_if_written(FILE *stream) {
  return stream->write_next != stream->write_start ? fflush(stream) : 0;
}

int __flush_streams(void) {
  // Disable cancellation, which would leave the list of streams locked.
  int state;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
  int result = for_each_stream(flush_if_written);
  pthread_setcancelstate(state, NULL);
  return result;
}

// Locks a stream for exit. If another thread is writing to it, this waits for up to a second, so
// that the write can finish but cannot prevent the exit.
static int seize(FILE *stream) {
  enum { PATIENCE_SECONDS = 1 };
  if (__try_lock(&stream->lock) || !stream->write_end)
    return 0;
  struct timespec time;
  __sys_clock_gettime(CLOCK_MONOTONIC, &time);
  time.tv_sec += PATIENCE_SECONDS;
  return __lock_until(&stream->lock, (struct deadline){CLOCK_MONOTONIC, &time});
}

// Keeps other threads out of the streams that exit is about to flush.
void __seize_streams(void) {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
  for_each_stream(seize);
}

static int reset_lock(FILE *stream) {
  pthread_t owner = __lock_owner(&stream->lock);
  if (owner && owner != pthread_self()) {
    if (owner->unbuffered_stream == stream)
      restore_unbuffered(owner);
    stream->lock = (struct lock){0};
  }
  return 0;
}

// Called in the child of a fork. Releases the stream locks held by threads that the child lacks.
void __reset_stream_locks(void) {
  for_each_stream(reset_lock);
}
