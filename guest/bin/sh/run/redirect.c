// Redirections are applied in the shell's own process. The shell keeps a copy of each descriptor
// that it replaces, so that it can undo them.
#include "expand/expand.h"
#include "run/run.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

// Scripts can use descriptors 0 to 9. The shell keeps its own descriptors at 10 and above.
enum { FIRST_PRIVATE_FD = 10 };
enum { WAS_CLOSED = -1, UNTOUCHED = -2 };

// What the redirections of one command replaced.
struct replaced {
  struct replaced *outer;
  int copies[FIRST_PRIVATE_FD];
};

static struct replaced *innermost;

int make_private(int fd) {
  if (fd < 0)
    return -1;
  int moved = fcntl(fd, F_DUPFD_CLOEXEC, FIRST_PRIVATE_FD), error = errno;
  close(fd);
  errno = error;
  return moved;
}

bool open_pipe(int ends[2]) {
  bool opened = pipe(ends) == 0;
  for (int i = 0; i < 2; i++)
    ends[i] = opened ? make_private(ends[i]) : -1;
  if (ends[0] >= 0 && ends[1] >= 0)
    return true;
  complain("cannot make a pipe: %s", strerror(errno));
  close(ends[0]);
  close(ends[1]);
  return false;
}

void move_descriptor(int from, int to) {
  if (from == to)
    return;
  dup2(from, to);
  close(from);
}

static void settle(struct replaced *replaced, bool undoes) {
  for (int fd = 0; fd < FIRST_PRIVATE_FD; fd++) {
    int copy = replaced->copies[fd];
    if (copy >= 0 && undoes)
      move_descriptor(copy, fd);
    else if (copy >= 0)
      close(copy);
    else if (copy == WAS_CLOSED && undoes)
      close(fd);
    replaced->copies[fd] = UNTOUCHED;
  }
}

static void undo(void *argument) {
  struct replaced *replaced = argument;
  settle(replaced, true);
  innermost = replaced->outer;
}

void redirections_keep(void) {
  settle(innermost, false);
}

void redirections_keep_all(void) {
  for (; innermost; innermost = innermost->outer)
    settle(innermost, false);
}

void redirections_undo_all(void) {
  while (innermost)
    undo(innermost);
}

int former_stderr(void) {
  int copy = innermost->copies[STDERR_FILENO];
  return copy == UNTOUCHED ? STDERR_FILENO : copy;
}

static bool save(int fd) {
  if (innermost->copies[fd] != UNTOUCHED)
    return true;
  int copy = fcntl(fd, F_DUPFD_CLOEXEC, FIRST_PRIVATE_FD);
  if (copy < 0 && errno != EBADF) {
    complain("cannot save descriptor %d: %s", fd, strerror(errno));
    return false;
  }
  innermost->copies[fd] = copy < 0 ? WAS_CLOSED : copy;
  return true;
}

static int open_file(enum redirection_kind kind, const char *path) {
  static const int flags_of[] = {
      [REDIRECT_READ] = O_RDONLY,
      [REDIRECT_WRITE] = O_WRONLY | O_CREAT | O_TRUNC,
      [REDIRECT_CLOBBER] = O_WRONLY | O_CREAT | O_TRUNC,
      [REDIRECT_APPEND] = O_WRONLY | O_CREAT | O_APPEND,
      [REDIRECT_READ_WRITE] = O_RDWR | O_CREAT,
  };
  int flags = flags_of[kind];
  if (kind == REDIRECT_WRITE && options[OPTION_NOCLOBBER]) {
    struct stat file;
    bool is_special = stat(path, &file) == 0 && !S_ISREG(file.st_mode);
    flags = is_special ? O_WRONLY : O_WRONLY | O_CREAT | O_EXCL;
  }
  int fd = open(path, flags, 0666);
  if (fd < 0)
    complain("%s: %s", path, strerror(errno));
  return fd;
}

// Returns the read end of a pipe that delivers the text, or -1. If the text does not fit in the
// pipe, a child process writes the rest.
static int open_here_document(const char *text) {
  int ends[2];
  if (!open_pipe(ends))
    return -1;
  size_t length = strlen(text);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  ssize_t count = write(ends[1], text, length);
  size_t written = count > 0 ? count : 0;
  pid_t writer = written < length ? fork_subshell(NULL) : 1;
  if (writer == 0) {
    // The writer closes the script's descriptors, so that it keeps no other pipe open while it
    // waits.
    for (int fd = 0; fd < FIRST_PRIVATE_FD; fd++)
      close(fd);
    close(ends[0]);
    fcntl(ends[1], F_SETFL, 0);
    while (written < length && (count = write(ends[1], text + written, length - written)) > 0)
      written += count;
    _exit(0);
  }
  close(ends[1]);
  if (writer < 0)
    close(ends[0]);
  return writer < 0 ? -1 : ends[0];
}

static bool duplicate_descriptor(const char *target, int fd) {
  if (equal(target, "-")) {
    close(fd);
    return true;
  }
  int from = parse_count(target);
  if (from >= 0 && from < FIRST_PRIVATE_FD && dup2(from, fd) >= 0)
    return true;
  complain("%s: %s", target, strerror(EBADF));
  return false;
}

static bool apply(const struct redirection *redirection) {
  const char *target = expand_string(redirection->target);
  enum redirection_kind kind = redirection->kind;
  if (!save(redirection->fd))
    return false;
  if (kind == REDIRECT_DUPLICATE)
    return duplicate_descriptor(target, redirection->fd);
  int fd = kind == REDIRECT_HERE ? open_here_document(target) : open_file(kind, target);
  if (fd >= 0)
    move_descriptor(fd, redirection->fd);
  return fd >= 0;
}

bool redirect(const struct redirection *redirections) {
  struct replaced *replaced = scratch(sizeof *replaced);
  replaced->outer = innermost;
  for (int fd = 0; fd < FIRST_PRIVATE_FD; fd++)
    replaced->copies[fd] = UNTOUCHED;
  defer(undo, replaced);
  innermost = replaced;
  for (; redirections; redirections = redirections->next) {
    if (!apply(redirections))
      return false;
  }
  return true;
}
