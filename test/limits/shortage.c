// Forks and execs when memory is short, in a process that has something of all that they copy.
#include "check.h"

#include <setjmp.h>
#include <sys/mman.h>

enum { BLOCK = 4096, LINK_CHARACTERS_PER_BLOCK = 1024, STEP = 16 };

static jmp_buf point;
static char *shared;
static Pipe channel;

static void furnish(const char *interpreter) {
  shared = mmap(NULL, BLOCK, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  strcpy(shared, "shared");
  channel = new_pipe();
  put(channel.writer, "piped");
  int script = new_file("script", "");
  dprintf(script, "#!%s done\n", interpreter);
  MUST(fchmod(script, 0755));
}

static int try_fork(void) {
  pid_t child = fork();
  if (child == 0)
    _exit(strcmp(shared, "shared"));
  if (child > 0)
    join(child);
  return child;
}

// Exec must copy a descriptor table that is shared, and load an interpreter that it does not know.
static int try_exec(void) {
  return execl("script", "script", NULL);
}

static void check_error(void) {
  if (errno != ENOMEM)
    err(1, "the wrong error");
}

// Takes all of the budget, and gives it back in steps of 64 bytes until `attempt` succeeds. Nothing
// is charged less than that, so each charge is at some time the one that fails.
static void sweep(int (*attempt)(void)) {
  static char filler[BLOCK];
  int ballast = new_file("ballast", "");
  MUST(unlink("ballast"));
  MUST(fcntl(ballast, F_SETFD, FD_CLOEXEC));
  while (write(ballast, filler, BLOCK) > 0) {
  }
  for (off_t size = stat_of(ballast).st_size;; size -= BLOCK) {
    MUST(ftruncate(ballast, size));
    for (int length = LINK_CHARACTERS_PER_BLOCK; length > 0; length -= STEP) {
      memset(filler, 'x', length);
      filler[length] = 0;
      unlink("link");
      symlink(filler, "link");
      if (attempt() >= 0) {
        close(ballast);
        return;
      }
      check_error();
      ++*(int *)(shared + 8);
    }
  }
}

static void retry(int (*attempt)(void)) {
  while (attempt() < 0)
    check_error();
}

int main(int argc, char **argv) {
  if (argc < 2 || strcmp(argv[1], "done") == 0)
    return 0;
  void (*const insist)(int (*)(void)) = strcmp(argv[1], "sweep") == 0 ? sweep : retry;
  furnish(argv[2]);
  if (setjmp(point) == 0) {
    insist(try_fork);
    pid_t child;
    while ((child = rfork(RFPROC)) < 0)
      check_error();
    if (child == 0)
      insist(try_exec);
    reap("exec", child);
    longjmp(point, 1);
  }
  show_read(shared, channel.reader, 5);
  SHOW(wait(NULL));
  fprintf(stderr, "%d", *(int *)(shared + 8));
  unlink("link");
  unlink("script");
}
