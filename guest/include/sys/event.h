// FreeBSD's kqueue, with its constants.
#pragma once

#include <__struct_timespec.h>
#include <forkbox/linkage.h>
#include <stdint.h>

#include <forkbox/abi/event_filter.h>

#include <forkbox/abi/event_flag.h>

#include <forkbox/abi/filter_flag.h>

#include <forkbox/abi/kevent.h>

#define EV_SET(event, ident_, filter_, flags_, fflags_, data_, udata_)                             \
  do {                                                                                             \
    struct kevent __made = {0, 0, 0, 0, 0, 0, {0, 0, 0, 0}};                                       \
    __made.ident = (ident_);                                                                       \
    __made.filter = (filter_);                                                                     \
    __made.flags = (flags_);                                                                       \
    __made.fflags = (fflags_);                                                                     \
    __made.data = (data_);                                                                         \
    __made.udata = (udata_);                                                                       \
    *(event) = __made;                                                                             \
  } while (0)

__BEGIN_DECLS

int kqueue(void);
int kqueue1(int);
int kevent(int, const struct kevent *, int, struct kevent *, int, const struct timespec *);

__END_DECLS
