// Asynchronous reads and writes: their results, notifications, cancellation and lists.
#include "../check.h"
#include <aio.h>
#include <semaphore.h>

static struct aiocb request(int fd, void *buffer, size_t size, off_t offset) {
  struct aiocb made = {
      .aio_fildes = fd, .aio_buf = buffer, .aio_nbytes = size, .aio_offset = offset};
  made.aio_sigevent.sigev_notify = SIGEV_NONE;
  return made;
}

static void report(const char *what, struct aiocb *control) {
  while (aio_error(control) == EINPROGRESS)
    aio_suspend((const struct aiocb *[]){NULL, control}, 2, NULL);
  errno = aio_error(control);
  show(what, aio_return(control));
}

static void files(void) {
  char text[8] = "";
  int fd = new_file("file", "0123456789");
  struct aiocb writing = request(fd, "abc", 3, 4), syncing = request(fd, NULL, 0, 0);
  SHOW(aio_write(&writing));
  SHOW(aio_fsync(O_SYNC, &syncing));
  report("sync", &syncing);
  SAY("the write before it has ended: %d", aio_error(&writing) == 0);
  report("write", &writing);
  struct aiocb reading = request(fd, text, 7, 5);
  MUST(aio_read(&reading));
  report("read", &reading);
  SAY("%s", text);
  SHOW(aio_cancel(fd, NULL) == AIO_ALLDONE);

  reading.aio_fildes = -1;
  SHOW(aio_read(&reading));
  report("read of no file", &reading);
  SHOW(aio_fsync(O_SYNC, &reading));
  SHOW(aio_fsync(-1, &syncing));
  SHOW(aio_cancel(-1, NULL));
  writing.aio_reqprio = -1;
  SHOW(aio_write(&writing));
}

static void waiting(void) {
  char first, second;
  Pipe channel = new_pipe();
  struct aiocb ahead = request(channel.reader, &first, 1, 0);
  struct aiocb behind = request(channel.reader, &second, 1, 0);
  MUST(aio_read(&ahead));
  MUST(aio_read(&behind));
  SHOW(aio_suspend((const struct aiocb *[]){&ahead}, 1, &(struct timespec){.tv_nsec = 1000000}));
  SHOW(aio_cancel(channel.reader, &behind) == AIO_CANCELED);
  report("cancelled", &behind);
  put(channel.writer, "x");
  report("from a pipe", &ahead);
}

static sem_t notified;

static void on_thread(union sigval value) {
  SAY("a thread is told %d", value.sival_int);
  sem_post(&notified);
}

static void lists(void) {
  int fd = new_file("listed", "....");
  struct aiocb a = request(fd, "a", 1, 0), b = request(fd, "b", 1, 2),
               idle = request(fd, "c", 1, 3);
  a.aio_lio_opcode = b.aio_lio_opcode = LIO_WRITE;
  idle.aio_lio_opcode = LIO_NOP;
  struct aiocb *list[] = {&a, NULL, &idle, &b};

  sigset_t set;
  siginfo_t info;
  sigemptyset(&set);
  sigaddset(&set, SIGUSR1);
  sigprocmask(SIG_BLOCK, &set, NULL);
  struct sigevent event = {
      .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1, .sigev_value = {7}};
  SHOW(lio_listio(LIO_NOWAIT, list, 4, &event));
  MUST(sigwaitinfo(&set, &info));
  SAY("SI_ASYNCIO: %d, value %d", info.si_code == SI_ASYNCIO, info.si_value.sival_int);
  show_file("listed");

  sem_init(&notified, 0, 0);
  a.aio_sigevent = (struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_value = {8}};
  a.aio_sigevent.sigev_notify_function = on_thread;
  b.aio_fildes = -1;
  int result = lio_listio(LIO_WAIT, list, 4, NULL), error = errno;
  MUST(sem_wait(&notified));
  SAY("a list with a bad request: %d %s", result, errno_name(error));
  SHOW(lio_listio(9, list, 4, NULL));
}

int main(void) {
  files();
  waiting();
  lists();
}
