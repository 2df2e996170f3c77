// Each argument names an attack on the machine's memory. Most print the error that stopped them.
#include "check.h"

#include <pthread.h>
#include <sys/event.h>
#include <sys/resource.h>
#include <sys/socket.h>

enum { PAGE = 1 << 16, MIB = 1 << 20 };

static char *self;
static char block[PAGE];

static void stopped(void) {
  SAY("%s", errno_name(errno));
}

static void write_until_refused(int fd) {
  while (write(fd, block, sizeof block) > 0) {
  }
}

// Touches all that it gets, so that the host has to provide it.
static void take_memory(size_t most) {
  char *chunk;
  for (size_t taken = 0; taken < most && (chunk = malloc(MIB)); taken += MIB)
    memset(escape(chunk), 1, MIB);
}

static void memory(void) {
  take_memory(SIZE_MAX);
  stopped();
}

// Runs `child` in as many processes as there can be, and kills them all.
static void crowd(void (*child)(void)) {
  pid_t pid;
  while ((pid = fork()) > 0)
    sched_yield();
  if (pid == 0) {
    child();
    _exit(0);
  }
  stopped();
  signal(SIGTERM, SIG_IGN);
  kill(0, SIGTERM);
  while (wait(NULL) > 0) {
  }
  signal(SIGTERM, SIG_DFL);
}

static void sleep_forever(void) {
  pause();
}
static void forks(void) {
  crowd(sleep_forever);
}

static void fork_forever(void) {
  for (;;)
    fork();
}

static void *idle_thread(void *unused) {
  pause();
  return unused;
}

static void threads(void) {
  pthread_t thread;
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, 16 << 10);
  while ((errno = pthread_create(&thread, &small, idle_thread, NULL)) == 0) {
  }
  stopped();
}

static void file(void) {
  int fd = new_file("big", "");
  write_until_refused(fd);
  stopped();
  close(fd);
  unlink("big");
}

static const char *long_name(int number) {
  static char name[256];
  sprintf(name, "%0255d", number);
  return name;
}

static void names(void) {
  for (int i = 0; mkdir(long_name(i), 0777) == 0; i++) {
  }
  stopped();
}

static void symlinks(void) {
  static char target[4000];
  memset(target, 'x', sizeof target - 1);
  for (int i = 0; symlink(target, long_name(i)) == 0; i++) {
  }
  stopped();
}

static void pipes(void) {
  for (Pipe made; pipe2(made.fds, O_NONBLOCK) == 0;)
    write_until_refused(made.writer);
  stopped();
}

static void sockets(void) {
  for (int pair[2]; socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair) == 0;)
    write_until_refused(pair[0]);
  stopped();
}

static void notes(void) {
  int queue = MUST(kqueue());
  struct kevent change;
  int id = 0;
  do
    EV_SET(&change, id, EVFILT_TIMER, EV_ADD, 0, 1000000, NULL);
  while (id++, kevent(queue, &change, 1, NULL, 0, NULL) == 0);
  stopped();
}

static void hold_empty_pipes(void) {
  for (Pipe made; pipe(made.fds) == 0;)
    close(made.writer);
  pause();
}
static void empty_pipes(void) {
  crowd(hold_empty_pipes);
}

static void hold_removed_directories(void) {
  const char *name = long_name(getpid());
  while (mkdir(name, 0777) == 0 && open(name, O_RDONLY) >= 0)
    rmdir(name);
  pause();
}
static void removed_directories(void) {
  crowd(hold_removed_directories);
}

static void exec_with_long_arguments(void) {
  char *word = memset(calloc(PAGE, 1), 'x', PAGE - 1);
  execl(self, self, "nothing", word, word, word, word, word, word, word, word, NULL);
}

static void zombies(void) {
  siginfo_t info;
  for (int i = 0; i < 80; i++)
    MUST(waitid(P_PID, SPAWN(exec_with_long_arguments()), &info, WEXITED | WNOWAIT));
}

static void own_every_action(void) {
  for (int number = 1; number < 64; number++)
    signal(number, SIG_IGN);
  setsid();
}
static void small_zombies(void) {
  crowd(own_every_action);
}

// Frees every other block, and then wants buffers that fit none of the holes.
static void holes(void) {
  int kept = new_file("kept", ""), dropped = new_file("dropped", "");
  while (write(kept, block, 4096) > 0 && write(dropped, block, 4096) > 0 &&
         write(dropped, block, 4096) > 0 && write(dropped, block, 4096) > 0) {
  }
  MUST(ftruncate(dropped, 0));
}

static void churn(void) {
  for (int round = 0; round < 12; round++)
    join(SPAWN(take_memory((round * 37 % 120) * MIB); if (round % 2) execl(self, self, NULL)));
}

static int descend(int depth) {
  char frame[4096];
  return depth ? descend(depth - 1) + *(char *)escape(memset(frame, 0, sizeof frame)) : 0;
}

static void stack(void) {
  take_memory(110 * MIB);
  SAY("%d", descend(1500));
}

static void yield_for_a_while(void) {
  for (int turn = 0; turn < 10; turn++)
    sched_yield();
}

// A large process among more small ones than the pool holds.
static void swapping(void) {
  for (int i = 0; i < 140; i++)
    SPAWN(yield_for_a_while(); yield_for_a_while(); yield_for_a_while());
  take_memory(SIZE_MAX);
  yield_for_a_while();
}

// This program with a custom section of `size` bytes, which makes it another module.
static void write_variant(int number, unsigned size) {
  int from = MUST(open(self, O_RDONLY));
  int to = MUST(open("variant", O_WRONLY | O_CREAT | O_TRUNC, 0755));
  for (int count; (count = MUST(read(from, block, sizeof block))) > 0;)
    MUST(write(to, block, count));
  char header[] = {0, size | 0x80, size >> 7 | 0x80, size >> 14 | 0x80, size >> 21, 0};
  MUST(write(to, header, sizeof header));
  off_t end = lseek(to, 0, SEEK_CUR) + size - 1;
  MUST(write(to, &number, sizeof number));
  MUST(ftruncate(to, end));
  close(from);
  close(to);
}

static void modules(void) {
  for (int i = 0; i < 24; i++) {
    write_variant(i, 3 * MIB);
    join(SPAWN(MUST(execl("variant", "variant", NULL))));
  }
}

static void huge_module(void) {
  write_variant(0, 40 * MIB);
  execl("variant", "variant", NULL);
  stopped();
}

static void output(void) {
  write_until_refused(1);
}

static void spin(void) {
  for (;;)
    escape(NULL);
}

static void nothing(void) {
  _exit(0);
}

#define ATTACK(name) {#name, name}
static const struct {
  const char *name;
  void (*run)(void);
} attacks[] = {
    ATTACK(memory),  ATTACK(forks),         ATTACK(fork_forever), ATTACK(threads),
    ATTACK(file),    ATTACK(names),         ATTACK(symlinks),     ATTACK(pipes),
    ATTACK(sockets), ATTACK(notes),         ATTACK(empty_pipes),  ATTACK(removed_directories),
    ATTACK(zombies), ATTACK(small_zombies), ATTACK(holes),        ATTACK(churn),
    ATTACK(stack),   ATTACK(swapping),      ATTACK(modules),      ATTACK(huge_module),
    ATTACK(output),  ATTACK(spin),          ATTACK(nothing),
};

int main(int argc, char **argv) {
  self = argv[0];
  MUST(setrlimit(RLIMIT_NOFILE, &(struct rlimit){65536, 65536}));
  for (int i = 1; i < argc; i++)
    for (size_t j = 0; j < sizeof attacks / sizeof *attacks; j++)
      if (strcmp(argv[i], attacks[j].name) == 0)
        attacks[j].run();
}
