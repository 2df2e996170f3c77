// For SIGEV_THREAD, libc starts a helper thread that registers for the notification. The helper
// sleeps on a futex until the kernel stores NOTIFIED or WITHDRAWN in it.
#include "checked.h"
#include "thread/notify.h"
#include <forkbox/abi/notify_outcome.h>
#include <mqueue.h>
#include <pthread.h>
#include <semaphore.h>

// A request lives on the stack of mq_notify, which returns once the helper has posted `answered`.
struct request {
  mqd_t queue;
  const struct sigevent *event;
  int result;
  sem_t answered;
};

static void *await_message(void *argument) {
  struct request *request = argument;
  struct sigevent event = *request->event;
  pthread_attr_t attributes;
  if (event.sigev_notify_attributes) {
    attributes = *event.sigev_notify_attributes;
    event.sigev_notify_attributes = &attributes;
  }

  volatile int outcome = NOTIFY_OUTCOME_SUBSCRIBED;
  struct sigevent own = {.sigev_notify = SIGEV_THREAD, .sigev_value.sival_ptr = (void *)&outcome};
  int result = request->result = __sys_mq_notify(request->queue, &own);
  sem_post(&request->answered);
  while (result == 0 && outcome == NOTIFY_OUTCOME_SUBSCRIBED)
    __sys_futex_wait((void *)&outcome, NOTIFY_OUTCOME_SUBSCRIBED, CLOCK_MONOTONIC, NULL, 0);
  if (outcome == NOTIFY_OUTCOME_NOTIFIED)
    __notify_in_thread(&event);
  return NULL;
}

int mq_notify(mqd_t queue, const struct sigevent *event) {
  if (!event || __sys_check_range(event, sizeof *event) < 0 || event->sigev_notify != SIGEV_THREAD)
    return checked(__sys_mq_notify(queue, event));

  struct request request = {.queue = queue, .event = event};
  sem_init(&request.answered, 0, 0);
  int error = __start_service_thread(await_message, &request);
  if (error)
    return checked(-error);
  int state;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
  while (sem_wait(&request.answered) < 0) {
  }
  pthread_setcancelstate(state, NULL);
  return checked(request.result);
}
