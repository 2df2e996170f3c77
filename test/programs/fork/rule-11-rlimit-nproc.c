// fork fails when an ordinary user would exceed the soft RLIMIT_NPROC. Zombies count.
// @uid 0
// @maxProcesses 40
#include "processes.h"

#include <spawn.h>

static void as_user(char *self) {
  MUST(setuid(100));
  SAY("a user has room for %d", room_for_children());

  pid_t zombies[3], spawned;
  siginfo_t info;
  for (int i = 0; i < 3; i++) {
    zombies[i] = SPAWN(exit(0));
    MUST(waitid(P_PID, zombies[i], &info, WEXITED | WNOWAIT));
  }
  REFUSED(fork(), EAGAIN);
  REFUSED(_Fork(), EAGAIN);
  REFUSED(rfork(RFPROC | RFFDG), EAGAIN);
  EXPECT(posix_spawn(&spawned, self, NULL, NULL, STRINGS(self, "child"), environ) == EAGAIN);
  pid_t borrowed = vfork();
  if (borrowed == 0)
    _exit(0);
  EXPECT(borrowed == -1 && errno == EAGAIN);
  join(zombies[0]);
  join(SPAWN(REFUSED(fork(), EAGAIN)));
  join(zombies[1]);
  join(zombies[2]);

  set_soft_limit(RLIMIT_NPROC, 8);
  SAY("at the hard limit, for %d", room_for_children());
  set_soft_limit(RLIMIT_NPROC, 0);
  SAY("at zero, for %d", room_for_children());
}

int main(int argc, char **argv) {
  if (argc > 1)
    return 0;
  SHOW(limit_of(RLIMIT_NPROC).rlim_cur);
  MUST(set_limit(RLIMIT_NPROC, 4, 8));
  SAY("the super user has room for %d", room_for_children());
  install_copy("/tmp/program", argv[0], 0755);
  join(SPAWN(as_user("/tmp/program")));
}
