#pragma once

#include <aio.h>
#include <stdatomic.h>

enum operation { READ, WRITE, SYNC };

// The requests of one lio_listio call. Whoever releases it last sends its notification and frees
// it.
struct batch {
  atomic_int holders;
  struct sigevent event;
};

// Goes up whenever a request ends. It is a futex, since a signal handler may wait on it.
extern atomic_uint __aio_endings;

// Gives 0 or a negated errno. `batch` may be NULL.
int __aio_submit(struct aiocb *, enum operation, struct batch *);
void __aio_release(struct batch *);
