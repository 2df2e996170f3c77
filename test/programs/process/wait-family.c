// waitid, wait3 and wait4, and waiting by process group.
#include "processes.h"

static void show_waitid(const char *what, idtype_t type, id_t id, int options, pid_t expected) {
  siginfo_t info = {0};
  if (waitid(type, id, &info, options) == -1)
    SAY("%s: %s", what, errno_name(errno));
  else
    SAY("%s: signal %d, code %d, status %d, expected pid %d", what, info.si_signo, info.si_code,
        info.si_status, info.si_pid == expected);
}

static void states(void) {
  pid_t child = SPAWN(for (;;) pause());
  show_waitid("running", P_PID, child, WEXITED | WNOHANG, 0);
  show_waitid("no state asked for", P_PID, child, WNOHANG, 0);
  kill(child, SIGSTOP);
  show_waitid("stopped, peek", P_PID, child, WSTOPPED | WNOWAIT, child);
  show_waitid("stopped, not asked for", P_PID, child, WEXITED | WCONTINUED | WNOHANG, 0);
  show_waitid("stopped", P_ALL, 0, WSTOPPED, child);
  show_waitid("stopped, again", P_ALL, 0, WSTOPPED | WNOHANG, 0);
  kill(child, SIGCONT);
  show_waitid("continued, peek", P_PID, child, WCONTINUED | WNOWAIT, child);
  show_waitid("continued", P_PGID, getpgrp(), WCONTINUED, child);
  show_waitid("continued, again", P_PID, child, WCONTINUED | WNOHANG, 0);
  kill(child, SIGTERM);
  show_waitid("killed, peek", P_PID, child, WEXITED | WNOWAIT, child);
  SHOW(kill(child, 0));
  show_waitid("killed", P_PID, child, WEXITED, child);
  show_waitid("gone", P_PID, child, WEXITED, child);
  child = SPAWN(exit(0x1ff));
  show_waitid("exited", P_ALL, 12345, WEXITED, child);
}

static void groups(void) {
  Pipe gate = new_pipe();
  pid_t ours = SPAWN(exit(1));
  pid_t leader = SPAWN(await_close(gate), exit(2)), member = SPAWN(await_close(gate), exit(2));
  MUST(setpgid(leader, leader));
  MUST(setpgid(member, leader));
  show_waitid("our group, peek", P_PGID, 0, WEXITED | WNOWAIT, ours);
  SHOW(waitpid(-leader, NULL, WNOHANG));
  SHOW(waitpid(-member, NULL, WNOHANG));
  SHOW(waitpid(0, NULL, 0) == ours);
  SHOW(waitpid(0, NULL, 0));
  close(gate.writer);
  reap("leader", leader);
  SHOW(waitpid(-leader, NULL, 0) == member);
  SHOW(waitpid(-leader, NULL, 0));
}

static void usage(void) {
  struct rusage used;
  int status;
  pid_t child = SPAWN(join(SPAWN(burn(40 * MILLISECOND))), burn(20 * MILLISECOND), exit(6));
  SHOW(wait4(child, &status, 0, &used) == child);
  describe_status("wait4", status);
  SAY("it includes the grandchild: %d", cpu_time_of(used) >= 55 * MILLISECOND);
  long long all_children = cpu_time(RUSAGE_CHILDREN);
  child = SPAWN(exit(0));
  SHOW(wait3(NULL, 0, &used) == child);
  SAY("it is of one child: %d", cpu_time_of(used) < all_children);
  SHOW(wait3(&status, WNOHANG, NULL));
}

int main(void) {
  states();
  groups();
  usage();
}
