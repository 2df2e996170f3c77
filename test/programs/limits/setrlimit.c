// Setting limits, and those on descriptors, the address space and the stack.
#include "processes.h"

enum { MIB = 1 << 20 };

static void soft_and_hard(void) {
  SHOW(set_limit(RLIMIT_NOFILE, 20, 40));
  SHOW(set_limit(RLIMIT_NOFILE, 41, 40));
  SHOW(set_limit(RLIMIT_NOFILE, 20, 41));
  SHOW(limit_of(RLIMIT_NOFILE).rlim_cur);
  SHOW(set_limit(RLIMIT_NOFILE, 40, 40));
  SHOW(set_limit(RLIMIT_CORE, 0, 0));
  SHOW(set_limit(RLIMIT_CORE, 0, RLIM_INFINITY));
  SHOW(set_limit(RLIMIT_FSIZE, 1ULL << 40, RLIM_INFINITY));
  SHOW(limit_of(RLIMIT_FSIZE).rlim_cur);
  SHOW(limit_of(RLIMIT_CPU).rlim_cur == RLIM_INFINITY);
}

static void descriptors(void) {
  int fds[2];
  MUST(dup2(1, 30));
  set_soft_limit(RLIMIT_NOFILE, 8);
  SHOW(sysconf(_SC_OPEN_MAX));
  SHOW(dup2(1, 8));
  SHOW(fcntl(1, F_DUPFD, 8));
  while (dup(1) != -1) {
  }
  SHOW(is_open(7) && !is_open(8));
  SHOW(dup(1));
  SHOW(open("file", O_WRONLY | O_CREAT, 0644));
  SHOW(access("file", F_OK));
  close(5);
  SHOW(pipe(fds));
  SHOW(dup(1));
  put(30, "a descriptor above the limit still works\n");
  join(SPAWN(put(30, "and is inherited\n")));
  set_soft_limit(RLIMIT_NOFILE, 9);
  SHOW(dup(1));
}

static void address_space(void) {
  set_soft_limit(RLIMIT_AS, 48 * MIB);
  // Clang's optimiser assumes that malloc leaves errno alone.
  SHOW(escape(malloc(64 * MIB)) == NULL && *(volatile int *)&errno == ENOMEM);
  SHOW(escape(malloc(8 * MIB)) != NULL);
  set_soft_limit(RLIMIT_AS, 256 * MIB);
  SHOW(escape(malloc(64 * MIB)) != NULL);
}

static int use_stack(int kib) {
  char frame[1024];
  memset(escape(frame), 0, sizeof frame);
  return kib ? use_stack(kib - 1) + *(char *)escape(frame) : 0;
}

static void with_stack_limit(char *self, char *kib) {
  set_soft_limit(RLIMIT_STACK, MIB);
  MUST(execl(self, self, kib, NULL));
}

int main(int argc, char **argv) {
  if (argc > 1)
    return use_stack(atoi(argv[1]));
  join(SPAWN(soft_and_hard()));
  join(SPAWN(descriptors()));
  join(SPAWN(address_space()));
  reap("4 MiB of stack", SPAWN(exit(use_stack(4096))));
  reap("limited to 1 MiB", SPAWN(set_soft_limit(RLIMIT_STACK, MIB), exit(use_stack(4096))));
  reap("after exec, within", SPAWN(with_stack_limit(argv[0], "500")));
  reap("after exec, beyond", SPAWN(with_stack_limit(argv[0], "4096")));
}
