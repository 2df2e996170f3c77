#include "notify.h"
#include "thread.h"
#include <stdlib.h>

static int start_detached(pthread_attr_t attributes, void *(*routine)(void *), void *argument) {
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  sigset_t everything, mask;
  sigfillset(&everything);
  pthread_sigmask(SIG_BLOCK, &everything, &mask);
  pthread_t thread;
  int error = pthread_create(&thread, &attributes, routine, argument);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  return error;
}

int __start_service_thread(void *(*routine)(void *), void *argument) {
  enum { SERVICE_STACK_SIZE = 32 << 10 };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, SERVICE_STACK_SIZE);
  return start_detached(attributes, routine, argument);
}

static void *call_function(void *copy) {
  struct sigevent event = *(struct sigevent *)copy;
  free(copy);
  pthread_sigmask(SIG_SETMASK, &(sigset_t){0}, NULL);
  event.sigev_notify_function(event.sigev_value);
  return NULL;
}

int __notify_in_thread(const struct sigevent *event) {
  struct sigevent *copy = malloc(sizeof *copy);
  if (!copy)
    return EAGAIN;
  *copy = *event;
  pthread_attr_t defaults;
  pthread_attr_init(&defaults);
  int error = start_detached(*(event->sigev_notify_attributes ?: &defaults), call_function, copy);
  if (error)
    free(copy);
  return error;
}
