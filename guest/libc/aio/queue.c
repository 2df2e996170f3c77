// Asynchronous I/O is ordinary I/O on other threads. A descriptor's requests wait in a queue
// (`struct lane`). Each lane has a thread, which carries out its requests in order and exits when
// none is left.
#include "queue.h"
#include "checked.h"
#include "thread/notify.h"
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

struct request {
  struct request *next;
  struct aiocb *control;
  enum operation operation;
  struct batch *batch;
};

struct lane {
  struct lane *next;
  int fd;
  // Reads from a socket or a terminal get a separate lane. Such a read may be waiting for the
  // answer to a write, so the write must not queue behind it.
  int is_for_input;
  struct request *running, *waiting, **end;
};

atomic_uint __aio_endings;
static struct lane *lanes;
static pthread_mutex_t lanes_lock = PTHREAD_MUTEX_INITIALIZER;

// Locks the lanes with all signals blocked, and returns the old mask. A signal handler can
// therefore submit a request without deadlocking on this lock.
static sigset_t lock(void) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  pthread_mutex_lock(&lanes_lock);
  return before;
}

static void unlock(sigset_t mask) {
  pthread_mutex_unlock(&lanes_lock);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

// The child of a fork inherits no requests. Another thread may have been changing their records, so
// they are dropped without being freed.
static void forget_lanes(void) {
  lanes = NULL;
  pthread_mutex_init(&lanes_lock, NULL);
}

__attribute__((constructor)) static void prepare_for_fork(void) {
  pthread_atfork(NULL, NULL, forget_lanes);
}

static void notify(const struct sigevent *event) {
  if (event->sigev_notify == SIGEV_SIGNAL)
    __sys_sigqueue_io(event->sigev_signo, event->sigev_value.sival_int);
  else if (event->sigev_notify == SIGEV_THREAD)
    __notify_in_thread(event);
}

void __aio_release(struct batch *batch) {
  if (!batch || --batch->holders > 0)
    return;
  notify(&batch->event);
  free(batch);
}

static void finish(struct request *request, ssize_t result, int error) {
  // Copy the event first: the program may reuse the control block as soon as `__error` changes.
  struct sigevent event = request->control->aio_sigevent;
  request->control->__result = result;
  request->control->__error = error;
  __aio_endings++;
  __sys_futex_wake(&__aio_endings, INT_MAX);
  notify(&event);
  __aio_release(request->batch);
  free(request);
}

static int is_stream(int fd) {
  return lseek(fd, 0, SEEK_CUR) < 0;
}

static ssize_t perform(int fd, const struct request *request) {
  void *buffer = (void *)request->control->aio_buf;
  size_t size = request->control->aio_nbytes;
  off_t offset = request->control->aio_offset;
  if (request->operation == SYNC)
    return fsync(fd);
  if (request->operation == READ)
    return is_stream(fd) ? read(fd, buffer, size) : pread(fd, buffer, size, offset);
  int appends = is_stream(fd) || (fcntl(fd, F_GETFL) & O_APPEND);
  return appends ? write(fd, buffer, size) : pwrite(fd, buffer, size, offset);
}

// Removes the request that `link` points to from the lane's queue, and returns it.
static struct request *take(struct lane *lane, struct request **link) {
  struct request *request = *link;
  if (!(*link = request->next))
    lane->end = link;
  return request;
}

static void *work(void *argument) {
  struct lane *lane = argument;
  pthread_mutex_lock(&lanes_lock);
  while (lane->waiting) {
    lane->running = take(lane, &lane->waiting);
    pthread_mutex_unlock(&lanes_lock);
    ssize_t result = perform(lane->fd, lane->running);
    int error = result < 0 ? errno : 0;
    pthread_mutex_lock(&lanes_lock);
    finish(lane->running, result, error);
  }
  struct lane **link = &lanes;
  while (*link != lane)
    link = &(*link)->next;
  *link = lane->next;
  pthread_mutex_unlock(&lanes_lock);
  free(lane);
  return NULL;
}

// Finds the descriptor's lane, or creates one and starts its thread. The caller holds lanes_lock.
// Returns NULL if the memory or the thread cannot be had.
static struct lane *lane_for(int fd, int is_for_input) {
  struct lane *lane;
  for (lane = lanes; lane; lane = lane->next)
    if (lane->fd == fd && lane->is_for_input == is_for_input)
      return lane;
  if (!(lane = malloc(sizeof *lane)))
    return NULL;
  *lane = (struct lane){lanes, fd, is_for_input, .end = &lane->waiting};
  if (__start_service_thread(work, lane) == 0)
    return lanes = lane;
  free(lane);
  return NULL;
}

int __aio_submit(struct aiocb *control, enum operation operation, struct batch *batch) {
  int fd = control->aio_fildes;
  sigset_t mask = lock();
  struct request *request = malloc(sizeof *request);
  struct lane *lane = request ? lane_for(fd, operation == READ && is_stream(fd)) : NULL;
  if (lane) {
    *request = (struct request){NULL, control, operation, batch};
    control->__error = EINPROGRESS;
    if (batch)
      batch->holders++;
    *lane->end = request;
    lane->end = &request->next;
  } else {
    free(request);
  }
  unlock(mask);
  return lane ? 0 : -EAGAIN;
}

int aio_cancel(int fd, struct aiocb *control) {
  if (fcntl(fd, F_GETFD) < 0 || (control && checked(__sys_check_range(control, sizeof *control))))
    return -1;
  if (control && control->aio_fildes != fd)
    return checked(-EINVAL);

  int has_cancelled = 0, is_too_late = 0;
  sigset_t mask = lock();
  for (struct lane *lane = lanes; lane; lane = lane->next) {
    if (lane->fd != fd)
      continue;
    is_too_late |= lane->running && (!control || lane->running->control == control);
    for (struct request **link = &lane->waiting; *link;) {
      if (control && (*link)->control != control) {
        link = &(*link)->next;
        continue;
      }
      finish(take(lane, link), -1, ECANCELED);
      has_cancelled = 1;
    }
  }
  unlock(mask);
  return is_too_late ? AIO_NOTCANCELED : has_cancelled ? AIO_CANCELED : AIO_ALLDONE;
}
