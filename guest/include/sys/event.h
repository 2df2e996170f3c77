// FreeBSD's kqueue, with its constants.
#pragma once

#include <__struct_timespec.h>
#include <forkbox/linkage.h>
#include <stdint.h>

#define EVFILT_READ (-1)
#define EVFILT_WRITE (-2)
#define EVFILT_PROC (-5)
#define EVFILT_SIGNAL (-6)
#define EVFILT_TIMER (-7)

#define EV_ADD 0x1
#define EV_DELETE 0x2
#define EV_ENABLE 0x4
#define EV_DISABLE 0x8
#define EV_ONESHOT 0x10
#define EV_CLEAR 0x20
#define EV_RECEIPT 0x40
#define EV_DISPATCH 0x80
#define EV_ERROR 0x4000
#define EV_EOF 0x8000

// For EVFILT_PROC
#define NOTE_EXIT 0x80000000
#define NOTE_FORK 0x40000000
#define NOTE_EXEC 0x20000000

// For EVFILT_TIMER
#define NOTE_SECONDS 0x1
#define NOTE_MSECONDS 0x2
#define NOTE_USECONDS 0x4
#define NOTE_NSECONDS 0x8
#define NOTE_ABSTIME 0x10

struct kevent {
  uintptr_t ident;
  short filter;
  unsigned short flags;
  unsigned fflags;
  int64_t data;
  void *udata;
  uint64_t ext[4];
};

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
