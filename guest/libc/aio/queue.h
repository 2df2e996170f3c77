#pragma once

#include <aio.h>
#include <stdatomic.h>

enum operation { READ, WRITE, SYNC };

// A batch is shared by the requests of one lio_listio call, and counts its references. The last
// __aio_release sends the batch's notification and frees it.
struct batch {
  atomic_int holders;
  struct sigevent event;
};

// Counts the requests that have ended. Waiters use it as a futex, not a condition variable, because
// a signal handler may wait too.
extern atomic_uint __aio_endings;

// Queues a request. Returns 0 or a negated errno. The batch may be NULL.
int __aio_submit(struct aiocb *, enum operation, struct batch *);
void __aio_release(struct batch *);
