// Helpers for the test programs. Include this first.
#pragma once
#define _GNU_SOURCE 1

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// Prints a line at once, so that no fork duplicates it and no signal loses it.
#define SAY(...) (printf(__VA_ARGS__), putchar('\n'), fflush(stdout))

// Prints an expression with its value, and with the name of errno if that is -1.
#define SHOW(expression) show(#expression, (errno = 0, (expression)))

// The value of a call that is not under test. Its failure ends the program.
#define MUST(call) must(#call, (call))

// Runs a statement in a child that then exits with 0, and gives the child's pid.
#define SPAWN(...)                                                                                 \
  ({                                                                                               \
    pid_t spawned_ = MUST(fork());                                                                 \
    if (spawned_ == 0) {                                                                           \
      __VA_ARGS__;                                                                                 \
      exit(0);                                                                                     \
    }                                                                                              \
    spawned_;                                                                                      \
  })

// The numbers differ between Linux and WASI; the names do not.
static inline const char *errno_name(int number) {
  // clang-format off
#define NAME(name) case name: return #name
  switch (number) {
    NAME(E2BIG); NAME(EACCES); NAME(EADDRINUSE); NAME(EADDRNOTAVAIL); NAME(EAFNOSUPPORT);
    NAME(EAGAIN); NAME(EALREADY); NAME(EBADF); NAME(EBADMSG); NAME(EBUSY); NAME(ECANCELED);
    NAME(ECHILD); NAME(ECONNABORTED); NAME(ECONNREFUSED); NAME(ECONNRESET); NAME(EDEADLK);
    NAME(EDESTADDRREQ); NAME(EDOM); NAME(EDQUOT); NAME(EEXIST); NAME(EFAULT); NAME(EFBIG);
    NAME(EHOSTUNREACH); NAME(EIDRM); NAME(EILSEQ); NAME(EINPROGRESS); NAME(EINTR); NAME(EINVAL);
    NAME(EIO); NAME(EISCONN); NAME(EISDIR); NAME(ELOOP); NAME(EMFILE); NAME(EMLINK); NAME(EMSGSIZE);
    NAME(EMULTIHOP); NAME(ENAMETOOLONG); NAME(ENETDOWN); NAME(ENETRESET); NAME(ENETUNREACH);
    NAME(ENFILE); NAME(ENOBUFS); NAME(ENODEV); NAME(ENOENT); NAME(ENOEXEC); NAME(ENOLCK);
    NAME(ENOLINK); NAME(ENOMEM); NAME(ENOMSG); NAME(ENOPROTOOPT); NAME(ENOSPC); NAME(ENOSYS);
    NAME(ENOTCONN); NAME(ENOTDIR); NAME(ENOTEMPTY); NAME(ENOTRECOVERABLE); NAME(ENOTSOCK);
    NAME(ENOTSUP); NAME(ENOTTY); NAME(ENXIO); NAME(EOVERFLOW); NAME(EOWNERDEAD); NAME(EPERM);
    NAME(EPIPE); NAME(EPROTO); NAME(EPROTONOSUPPORT); NAME(EPROTOTYPE); NAME(ERANGE); NAME(EROFS);
    NAME(ESPIPE); NAME(ESRCH); NAME(ESTALE); NAME(ETIMEDOUT); NAME(ETXTBSY); NAME(EXDEV);
  }
#undef NAME
  // clang-format on
  return strerror(number);
}

static inline void show(const char *expression, long long value) {
  if (value == -1)
    SAY("%s = -1 %s", expression, errno_name(errno));
  else
    SAY("%s = %lld", expression, value);
}

static inline long long must(const char *call, long long result) {
  if (result == -1)
    err(1, "%s", call);
  return result;
}

static inline void describe_status(const char *who, int status) {
  if (WIFEXITED(status))
    SAY("%s: exited with %d", who, WEXITSTATUS(status));
  else if (WIFSIGNALED(status))
    SAY("%s: killed by signal %d", who, WTERMSIG(status));
  else
    SAY("%s: status %#x", who, status);
}

// Waits for a child and prints how it ended.
static inline void reap(const char *who, pid_t child) {
  int status;
  if (MUST(waitpid(child, &status, 0)) != child)
    errx(1, "waitpid returned another child");
  describe_status(who, status);
}

// Waits for a child that has to succeed.
static inline void join(pid_t child) {
  int status;
  MUST(waitpid(child, &status, 0));
  if (status != 0)
    errx(1, "a child ended with status %#x", status);
}

// pipe(2) fills this like its int[2].
typedef union {
  int fds[2];
  struct {
    int reader, writer;
  };
} Pipe;

static inline Pipe new_pipe(void) {
  Pipe made;
  MUST(pipe(made.fds));
  return made;
}

static inline void put(int fd, const char *text) {
  if (MUST(write(fd, text, strlen(text))) != (long long)strlen(text))
    errx(1, "short write");
}

// Blocks until another process writes a byte.
static inline void await_byte(Pipe from) {
  char byte;
  if (MUST(read(from.reader, &byte, 1)) != 1)
    errx(1, "early end of file");
}

// Gives up our write end, and blocks until every other process has done so too.
static inline void await_close(Pipe gate) {
  char byte;
  MUST(close(gate.writer));
  while (MUST(read(gate.reader, &byte, 1)) > 0) {
  }
}

// Reads once, and prints what came.
static inline void show_read(const char *what, int fd, size_t most) {
  char text[256];
  int length = MUST(read(fd, text, most < sizeof text ? most : sizeof text));
  SAY("%s: \"%.*s\"", what, length, text);
}

static inline void show_file(const char *path) {
  int fd = MUST(open(path, O_RDONLY));
  show_read(path, fd, 256);
  MUST(close(fd));
}

// Creates a file that holds `text`, and opens it for reading and writing at its start.
static inline int new_file(const char *path, const char *text) {
  int fd = MUST(open(path, O_RDWR | O_CREAT | O_TRUNC, 0644));
  put(fd, text);
  MUST(lseek(fd, 0, SEEK_SET));
  return fd;
}

static inline struct stat stat_of(int fd) {
  struct stat status;
  MUST(fstat(fd, &status));
  return status;
}

// Hides a pointer from the optimiser, which must then assume that its target is read and written.
static inline void *escape(void *pointer) {
  static void *volatile hidden;
  hidden = pointer;
  return hidden;
}

static inline int all_bytes_are(const volatile char *bytes, size_t count, char expected) {
  for (size_t i = 0; i < count; i++)
    if (bytes[i] != expected)
      return 0;
  return 1;
}
