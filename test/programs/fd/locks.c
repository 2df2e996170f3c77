// Record locks belong to a process, and flock's to an open file.
#include "check.h"
#include <sys/file.h>

static int fd;

static int lock(int command, int type, off_t start, off_t length) {
  return fcntl(fd, command, &(struct flock){.l_type = type, .l_start = start, .l_len = length});
}

// Prints what a child finds locked in the first bytes.
static void survey(void) {
  join(SPAWN(for (int byte = 0; byte < 12; byte++) {
    struct flock probe = {.l_type = F_WRLCK, .l_start = byte, .l_len = 1};
    MUST(fcntl(fd, F_GETLK, &probe));
    if (probe.l_type != F_UNLCK && probe.l_start == byte)
      SAY("  %s %lld+%lld, the parent's: %d", probe.l_type == F_RDLCK ? "read" : "write",
          (long long)probe.l_start, (long long)probe.l_len, probe.l_pid == getppid());
  }));
}

static void ranges(void) {
  SHOW(lock(F_SETLK, F_WRLCK, 0, 4) || lock(F_SETLK, F_WRLCK, 4, 0));
  survey();
  SHOW(lock(F_SETLK, F_RDLCK, 2, 2) || lock(F_SETLK, F_UNLCK, 8, -2));
  survey();
  join(SPAWN(SHOW(lock(F_SETLK, F_RDLCK, 2, 2)), SHOW(lock(F_SETLK, F_RDLCK, 2, 3)),
             SHOW(lockf(fd, F_TEST, 1))));
  SHOW(lock(F_SETLK, F_WRLCK, -1, 1));
  SHOW(lock(F_SETLK, 9, 0, 1));
  SHOW(lock(F_SETLK, F_WRLCK, 0x7fffffffffffffff, 2));

  int reader = MUST(open("file", O_RDONLY));
  SHOW(lockf(reader, F_TLOCK, 1));
  SAY("closing any descriptor for the file ends them all");
  MUST(close(reader));
  survey();
}

// Each holds a byte and waits for the other's. Whoever asks second is refused.
static void deadlock(void) {
  Pipe ready = new_pipe();
  MUST(lock(F_SETLK, F_WRLCK, 0, 1));
  pid_t child = SPAWN(MUST(lock(F_SETLK, F_WRLCK, 1, 1)); put(ready.writer, "!");
                      exit(lock(F_SETLKW, F_WRLCK, 0, 1) < 0 && errno == EDEADLK));
  await_byte(ready);
  int refusals = lock(F_SETLKW, F_WRLCK, 1, 1) < 0 && errno == EDEADLK, status;
  MUST(lock(F_SETLK, F_UNLCK, 0, 0));
  MUST(waitpid(child, &status, 0));
  SHOW(refusals + WEXITSTATUS(status));
}

static void whole_files(void) {
  int other = MUST(open("file", O_RDONLY)), copy = MUST(dup(fd));
  SHOW(flock(fd, LOCK_SH) || flock(other, LOCK_SH));
  SHOW(flock(other, LOCK_EX | LOCK_NB));
  SHOW(flock(fd, LOCK_EX | LOCK_NB));
  SHOW(flock(fd, LOCK_SH | LOCK_EX));
  join(SPAWN(SHOW(flock(fd, LOCK_EX | LOCK_NB)), SHOW(lock(F_SETLK, F_WRLCK, 0, 0))));
  MUST(close(fd));
  SHOW(flock(other, LOCK_SH | LOCK_NB));
  pid_t waiter = SPAWN(MUST(close(copy)), SHOW(flock(other, LOCK_EX)));
  usleep(10000);
  SAY("closing the last descriptor");
  MUST(close(copy));
  join(waiter);
}

int main(void) {
  fd = new_file("file", "");
  ranges();
  deadlock();
  whole_files();
}
