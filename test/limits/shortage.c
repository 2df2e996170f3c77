// Forks and execs when memory is short, in a process that has something of all that they copy.
#include "check.h"

#include <setjmp.h>
#include <sys/mman.h>
#include <sys/socket.h>

enum { BLOCK = 4096, MAILBOXES = 500, STEP = 64 };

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

static int new_mailbox(int ends[2]) {
  return socketpair(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends);
}

// Takes all of the budget, and gives it back in steps of 64 bytes until `attempt` succeeds. Nothing
// is charged less than that, so each charge is at some time the one that fails. The ballast is
// unread datagrams, because files may not take all of the budget.
static void sweep(int (*attempt)(void)) {
  static char filler[BLOCK];
  static int ballast[MAILBOXES][2];
  int probe[2], count = 0;
  MUST(new_mailbox(probe));
  for (errno = EAGAIN; errno == EAGAIN && new_mailbox(ballast[count]) == 0; count++) {
    while (write(ballast[count][1], filler, BLOCK) > 0) {
    }
  }
  for (int last = count - 1;;) {
    while (read(ballast[last][0], filler, BLOCK) < 0)
      last--;
    for (int length = BLOCK; length > 0; length -= STEP) {
      recv(probe[0], filler, BLOCK, 0);
      send(probe[1], filler, length, 0);
      if (attempt() >= 0) {
        while (count-- > 0)
          close(ballast[count][0]), close(ballast[count][1]);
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
  unlink("script");
}
