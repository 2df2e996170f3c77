// A waiting read holds up neither a write to the same socket nor a child, and pointers are checked.
// @forkbox-only glibc queues the write behind the read, and crashes on a bad pointer
#include "../check.h"
#include <aio.h>
#include <sys/socket.h>

static ssize_t outcome(struct aiocb *control) {
  MUST(aio_suspend((const struct aiocb *[]){control}, 1, NULL));
  return aio_return(control);
}

int main(void) {
  int ends[2];
  char text[8];
  MUST(socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
  struct aiocb answer = {.aio_fildes = ends[0], .aio_buf = text, .aio_nbytes = sizeof text};
  struct aiocb question = {.aio_fildes = ends[0], .aio_buf = "ping", .aio_nbytes = 4};
  MUST(aio_read(&answer));
  MUST(aio_write(&question));
  SHOW(outcome(&question));
  SHOW(aio_cancel(ends[0], &answer) == AIO_NOTCANCELED);
  join(SPAWN(SHOW(aio_cancel(ends[0], NULL) == AIO_ALLDONE), MUST(aio_write(&question)),
             SHOW(outcome(&question))));
  put(ends[1], "pong!");
  SHOW(outcome(&answer));

  void *bad = escape((void *)16);
  SHOW(aio_read(bad));
  SHOW(aio_suspend(bad, 1, NULL));
  SHOW(lio_listio(LIO_WAIT, (struct aiocb *[]){bad}, 1, NULL));
}
