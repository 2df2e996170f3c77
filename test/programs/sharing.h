// Helpers for the tests of sharing between processes.
#pragma once

#include "check.h"
#include <stdint.h>
#include <sys/mman.h>

enum { PAGE = 4096, READ_WRITE = PROT_READ | PROT_WRITE };

static inline char *map_shared(size_t length, int protection, int fd, off_t offset) {
  int flags = fd < 0 ? MAP_SHARED | MAP_ANONYMOUS : MAP_SHARED;
  return (char *)(intptr_t)MUST((intptr_t)mmap(NULL, length, protection, flags, fd, offset));
}

// A name that no other run on the same system has.
static inline const char *own_name(void) {
  static char name[32];
  if (!*name)
    snprintf(name, sizeof name, "/forkbox-test-%d", (int)getpid());
  return name;
}

static inline struct timespec in_milliseconds(int count) {
  struct timespec time;
  MUST(clock_gettime(CLOCK_REALTIME, &time));
  long long nanoseconds = time.tv_nsec + count * 1000000LL;
  return (struct timespec){time.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static inline void ignore_signal(int signal) {
  (void)signal;
}

// Evaluates a call that blocks, while a child keeps sending a signal that has a handler.
#define INTERRUPTED(flags, call)                                                                   \
  ({                                                                                               \
    struct sigaction action_ = {.sa_handler = ignore_signal, .sa_flags = flags};                   \
    MUST(sigaction(SIGUSR2, &action_, NULL));                                                      \
    pid_t sender_ = SPAWN(while (usleep(2000) == 0) kill(getppid(), SIGUSR2));                     \
    long long result_ = (call);                                                                    \
    int error_ = errno;                                                                            \
    signal(SIGUSR2, SIG_IGN);                                                                      \
    kill(sender_, SIGKILL);                                                                        \
    MUST(waitpid(sender_, NULL, 0));                                                               \
    errno = error_;                                                                                \
    result_;                                                                                       \
  })
