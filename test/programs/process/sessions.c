// The rules of setpgid and setsid, signals to a group, and daemon.
#include "processes.h"

enum { MISSING = 0x7ffffff0 };

static void own_group_and_session(void) {
  pid_t old_group = getpgrp();
  SHOW(getpgid(0) == getpgid(getppid()) && getsid(0) == getsid(getppid()));
  SHOW(setpgid(0, 0));
  SHOW(getpgrp() == getpid());
  SHOW(setsid());
  SHOW(setpgid(0, old_group));
  SHOW(setpgid(getppid(), 0));
  SHOW(setpgid(0, MISSING));
  SHOW(setpgid(0, -1));
  SHOW(setsid() == getpid());
  SHOW(getsid(0) == getpid() && getpgrp() == getpid());
  SHOW(setsid());
  SHOW(setpgid(0, 0));
  SHOW(setpgid(0, old_group));
}

// The group that bears our pid lives on without us.
static void former_leader(void) {
  pid_t old_group = getpgrp();
  Pipe gate = new_pipe();
  MUST(setpgid(0, 0));
  pid_t member = SPAWN(await_close(gate));
  MUST(setpgid(0, old_group));
  SAY("a former leader:");
  SHOW(setsid());
  close(gate.writer);
  join(member);
  SHOW(setsid() == getpid());
}

static void children(char *self) {
  Pipe ready = new_pipe();
  pid_t in_other_session = SPAWN(setsid(), close(ready.writer), pause());
  MUST(fcntl(ready.writer, F_SETFD, FD_CLOEXEC));
  pid_t after_exec = SPAWN(execl(self, self, "pause", NULL));
  await_close(ready);
  SHOW(setpgid(in_other_session, 0));
  SHOW(setpgid(after_exec, 0));
  SHOW(getsid(in_other_session) == in_other_session);
  SHOW(kill(-in_other_session, SIGTERM));
  reap("in another session", in_other_session);
  kill(after_exec, SIGKILL);
  reap("after exec", after_exec);

  pid_t leader = SPAWN(pause()), member = SPAWN(pause());
  MUST(setpgid(leader, 0));
  MUST(setpgid(member, leader));
  kill(leader, SIGKILL);
  reap("leader", leader);
  SHOW(getpgid(member) == leader);
  SHOW(killpg(leader, SIGUSR1));
  reap("member", member);
  SHOW(killpg(leader, 0));
}

static void signal_own_group(void) {
  MUST(setpgid(0, 0));
  pid_t member = SPAWN(pause());
  change_mask(SIG_BLOCK, SIGNALS(SIGTERM));
  SHOW(kill(0, SIGTERM));
  show_pending("the sender's pending");
  reap("its member", member);
}

static void become_daemon(int keep) {
  Pipe ended = new_pipe();
  join(SPAWN({
    pid_t original = getpid(), session = getsid(0);
    int out = MUST(dup(1));
    char directory[4096];
    struct stat null;
    MUST(stat("/dev/null", &null));
    MUST(daemon(keep, keep));
    dprintf(out, "daemon: new pid %d, new session %d, in / %d, silenced %d\n", getpid() != original,
            getsid(0) != session, strcmp(getcwd(directory, sizeof directory), "/") == 0,
            stat_of(1).st_ino == null.st_ino && stat_of(2).st_ino == null.st_ino);
  }));
  await_close(ended);
}

int main(int argc, char **argv) {
  if (argc > 1)
    return pause();
  SHOW(getpgrp() == getpid());
  SHOW(getsid(MISSING));
  SHOW(getpgid(MISSING));
  SHOW(setpgid(MISSING, 0));
  join(SPAWN(own_group_and_session()));
  join(SPAWN(former_leader()));
  children(argv[0]);
  join(SPAWN(signal_own_group()));
  become_daemon(0);
  become_daemon(1);
}
