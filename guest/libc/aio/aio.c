// The calls that start asynchronous I/O requests and ask about them. Those that only ask take no
// lock, so a signal handler may call them.
#include "checked.h"
#include "queue.h"
#include "thread/futex.h"
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

enum { NANOSECONDS = 1000000000 };

static int check_control(const struct aiocb *control) {
  return __sys_check_range(control, sizeof *control);
}

static int check_list(const void *list, int count) {
  if (count < 0 || count > INT_MAX / (int)sizeof(void *))
    return -EINVAL;
  int error = count > 0 ? __sys_check_range(list, count * sizeof(void *)) : 0;
  const struct aiocb *const *controls = list;
  for (int i = 0; !error && i < count; i++)
    error = controls[i] ? check_control(controls[i]) : 0;
  return error;
}

// Records `error`, a negated errno, in the control block of a request that cannot start, and
// returns it. The caller of lio_listio finds each request's error there.
static int refuse(struct aiocb *control, int error) {
  control->__result = -1;
  control->__error = -error;
  return error;
}

static int start(struct aiocb *control, enum operation operation, struct batch *batch) {
  if (operation != SYNC && (unsigned)control->aio_reqprio > AIO_PRIO_DELTA_MAX)
    return refuse(control, -EINVAL);
  int error = __aio_submit(control, operation, batch);
  return error ? refuse(control, error) : 0;
}

int aio_read(struct aiocb *control) {
  return checked(check_control(control) ?: start(control, READ, NULL));
}

int aio_write(struct aiocb *control) {
  return checked(check_control(control) ?: start(control, WRITE, NULL));
}

int aio_fsync(int kind, struct aiocb *control) {
  int error = kind == O_SYNC || kind == O_DSYNC ? check_control(control) : -EINVAL;
  if (checked(error) < 0 || fcntl(control->aio_fildes, F_GETFD) < 0)
    return -1;
  return checked(start(control, SYNC, NULL));
}

int aio_error(const struct aiocb *control) {
  return checked(check_control(control) ?: control->__error);
}

ssize_t aio_return(struct aiocb *control) {
  return checked(check_control(control)) ?: control->__result;
}

// Waits until one of the listed requests has ended. Gives 0 or a negated errno.
static int await_any(const struct aiocb *const list[], int count, const struct timespec *deadline) {
  for (;;) {
    unsigned endings = __aio_endings, in_progress = 0;
    for (int i = 0; i < count; i++) {
      if (list[i] && list[i]->__error != EINPROGRESS)
        return 0;
      in_progress += list[i] != NULL;
    }
    if (in_progress == 0)
      return 0;
    int error = __futex_wait_cancellable(&__aio_endings, endings,
                                         (struct deadline){CLOCK_MONOTONIC, deadline}, FOR_LIBC);
    // The signal that interrupted the wait may be a request's own notification. So report an error
    // only if no request has ended meanwhile.
    if (error && endings == __aio_endings)
      return error == ETIMEDOUT ? -EAGAIN : -error;
  }
}

int aio_suspend(const struct aiocb *const list[], int count, const struct timespec *timeout) {
  pthread_testcancel();
  if (checked(check_list(list, count)) < 0)
    return -1;
  if (!timeout)
    return checked(await_any(list, count, NULL));
  if (checked(__sys_check_range(timeout, sizeof *timeout)) < 0)
    return -1;
  if (timeout->tv_sec < 0 || (unsigned long)timeout->tv_nsec >= NANOSECONDS)
    return checked(-EINVAL);

  struct timespec deadline;
  clock_gettime(CLOCK_MONOTONIC, &deadline);
  deadline.tv_nsec += timeout->tv_nsec;
  deadline.tv_sec += timeout->tv_sec < INT_MAX ? timeout->tv_sec : INT_MAX;
  deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
  deadline.tv_nsec %= NANOSECONDS;
  return checked(await_any(list, count, &deadline));
}

static int is_listed_work(const struct aiocb *control) {
  return control && control->aio_lio_opcode != LIO_NOP;
}

static int start_listed(struct aiocb *control, struct batch *batch) {
  int opcode = control->aio_lio_opcode;
  if (opcode != LIO_READ && opcode != LIO_WRITE)
    return refuse(control, -EINVAL);
  return start(control, opcode == LIO_READ ? READ : WRITE, batch);
}

static int await_all(struct aiocb *const list[], int count) {
  int outcome = 0;
  for (int i = 0; i < count; i++) {
    if (!is_listed_work(list[i]))
      continue;
    int error = await_any((const struct aiocb *const *)&list[i], 1, NULL);
    if (error)
      return error;
    if (list[i]->__error)
      outcome = -EIO;
  }
  return outcome;
}

int lio_listio(int mode, struct aiocb *const list[], int count, struct sigevent *restrict event) {
  if (checked(mode == LIO_WAIT || mode == LIO_NOWAIT ? check_list(list, count) : -EINVAL) < 0)
    return -1;
  struct batch *batch = NULL;
  if (mode == LIO_NOWAIT && event) {
    if (checked(__sys_check_range(event, sizeof *event)) < 0)
      return -1;
    if (!(batch = malloc(sizeof *batch)))
      return checked(-EAGAIN);
    *batch = (struct batch){.holders = 1, .event = *event};
  }

  int outcome = 0;
  for (int i = 0; i < count; i++) {
    int error = is_listed_work(list[i]) ? start_listed(list[i], batch) : 0;
    if (error && outcome != -EAGAIN)
      outcome = error == -EAGAIN ? -EAGAIN : -EIO;
  }
  __aio_release(batch);
  int awaited = mode == LIO_WAIT ? await_all(list, count) : 0;
  return checked(awaited == -EINTR ? awaited : outcome ?: awaited);
}
