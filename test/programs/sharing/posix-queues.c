// POSIX message queues.
#include "sharing.h"
#include <mqueue.h>
#include <poll.h>
#include <pthread.h>

enum { SIZE = 16 };

static mqd_t queue;
static char text[SIZE];
static Pipe news;

static void receive(void) {
  unsigned priority;
  int length = MUST(mq_receive(queue, text, SIZE, &priority));
  SAY("\"%.*s\" at %u", length, text, priority);
}

static int events(void) {
  struct pollfd entry = {queue, POLLIN | POLLOUT, 0};
  MUST(poll(&entry, 1, 0));
  return entry.revents;
}

static void opening(const char *name) {
  SHOW(mq_open(name, O_RDWR));
  SHOW(mq_open("bare", O_RDWR));
  SHOW(mq_open("/a/b", O_RDWR));
  SHOW(mq_open(name, O_RDWR | O_CREAT, 0600, &(struct mq_attr){.mq_msgsize = 1}));
  struct mq_attr attributes = {.mq_maxmsg = 3, .mq_msgsize = SIZE};
  queue = MUST(mq_open(name, O_RDWR | O_CREAT, 0400, &attributes));
  SHOW(mq_open(name, O_RDWR | O_CREAT | O_EXCL, 0600, NULL));
  SHOW(mq_open(name, O_WRONLY));
  mqd_t reader = MUST(mq_open(name, O_RDONLY | O_NONBLOCK));
  SHOW(mq_unlink(name));
  SHOW(mq_unlink(name));
  SHOW(mq_send(reader, "", 0, 0));
  SHOW(mq_receive(reader, text, SIZE, NULL));
  SHOW(mq_setattr(reader, &(struct mq_attr){0}, &attributes));
  SHOW(attributes.mq_flags == O_NONBLOCK && attributes.mq_maxmsg == 3);
  SHOW(mq_close(reader));
  SHOW(mq_getattr(STDOUT_FILENO, &attributes));
}

static void order_and_waiting(void) {
  SHOW(mq_send(queue, "", 0, 32768));
  SHOW(mq_send(queue, text, SIZE + 1, 0));
  SHOW(mq_receive(queue, text, SIZE - 1, NULL));
  SHOW(events() == POLLOUT);
  MUST(mq_send(queue, "first", 5, 1));
  MUST(mq_send(queue, "", 0, 1));
  MUST(mq_send(queue, "urgent", 6, 9));
  SHOW(events() == POLLIN);
  struct timespec soon = in_milliseconds(5);
  SHOW(mq_timedsend(queue, "late", 4, 0, &soon));
  SHOW(INTERRUPTED(0, mq_send(queue, "late", 4, 0)));
  pid_t sender = SPAWN(MUST(mq_send(queue, "blocked", 7, 0)));
  for (int i = 0; i < 4; i++)
    receive();
  join(sender);
  soon = in_milliseconds(5);
  SHOW(mq_timedreceive(queue, text, SIZE, NULL, &soon));
  SHOW(mq_timedreceive(queue, text, SIZE, NULL, &(struct timespec){0, -1}));

  char *shared = map_shared(SIZE, READ_WRITE, -1, 0);
  pid_t receiver = SPAWN(MUST(mq_receive(queue, shared, SIZE, NULL)));
  usleep(5000);
  shared[4] = '!';
  MUST(mq_send(queue, "into", 4, 0));
  join(receiver);
  SAY("%s", shared);
}

static void on_message(union sigval value) {
  put(news.writer, value.sival_ptr);
}

static void *wait_for_ever(void *unused) {
  mq_receive(queue, text, SIZE, NULL);
  return unused;
}

static void notices(void) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGUSR1);
  sigprocmask(SIG_BLOCK, &set, NULL);
  struct sigevent event = {.sigev_signo = SIGUSR1, .sigev_value.sival_int = 7};
  SHOW(mq_notify(queue, &event));
  pid_t sender = SPAWN(SHOW(mq_notify(queue, &event)), MUST(mq_send(queue, "news", 4, 0)));
  siginfo_t info;
  MUST(sigwaitinfo(&set, &info));
  join(sender);
  SHOW(info.si_code == SI_MESGQ && info.si_pid == sender && info.si_value.sival_int == 7);
  receive();

  SHOW(mq_notify(queue, &(struct sigevent){.sigev_notify = SIGEV_NONE}));
  SHOW(mq_notify(queue, &event));
  MUST(close(MUST(dup(queue))));
  news = new_pipe();
  event = (struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_value.sival_ptr = "withdrawn"};
  event.sigev_notify_function = on_message;
  SHOW(mq_notify(queue, &event));
  SHOW(mq_notify(queue, &event));
  SHOW(mq_notify(queue, NULL));
  event.sigev_value.sival_ptr = "called";
  SHOW(mq_notify(queue, &event));
  join(SPAWN(MUST(mq_send(queue, "more", 4, 0))));
  show_read("thread", news.reader, 100);
  receive();
}

int main(void) {
  opening(own_name());
  order_and_waiting();
  notices();

  pthread_t thread;
  void *result;
  pthread_create(&thread, NULL, wait_for_ever, NULL);
  usleep(2000);
  pthread_cancel(thread);
  pthread_join(thread, &result);
  SHOW(result == PTHREAD_CANCELED);
}
