#include "checked.h"
#include <mqueue.h>
#include <stdarg.h>
#include <wasi/api.h>

mqd_t mq_open(const char *name, int flags, ...) {
  mode_t mode = 0;
  struct mq_attr *attributes = NULL;
  va_list rest;
  va_start(rest, flags);
  // The va_list is NULL if the caller passed neither the mode nor the attributes.
  if ((flags & O_CREAT) && rest) {
    mode = va_arg(rest, mode_t);
    attributes = va_arg(rest, struct mq_attr *);
  }
  va_end(rest);
  return checked(__sys_mq_open(name, flags, mode, attributes));
}

int mq_close(mqd_t queue) {
  return checked(-__wasi_fd_close(queue));
}

int mq_unlink(const char *name) {
  return checked(__sys_mq_unlink(name));
}

int mq_getattr(mqd_t queue, struct mq_attr *attributes) {
  return mq_setattr(queue, NULL, attributes);
}

int mq_setattr(mqd_t queue, const struct mq_attr *restrict wanted, struct mq_attr *restrict old) {
  return checked(__sys_mq_attributes(queue, wanted, old));
}

int mq_timedsend(mqd_t queue, const char *message, size_t length, unsigned priority,
                 const struct timespec *deadline) {
  __test_cancel();
  return checked(__sys_mq_send(queue, message, length, priority, deadline));
}

int mq_send(mqd_t queue, const char *message, size_t length, unsigned priority) {
  return mq_timedsend(queue, message, length, priority, NULL);
}

ssize_t mq_timedreceive(mqd_t queue, char *restrict buffer, size_t size,
                        unsigned *restrict priority, const struct timespec *restrict deadline) {
  __test_cancel();
  return checked(__sys_mq_receive(queue, buffer, size, priority, deadline));
}

ssize_t mq_receive(mqd_t queue, char *buffer, size_t size, unsigned *priority) {
  return mq_timedreceive(queue, buffer, size, priority, NULL);
}
