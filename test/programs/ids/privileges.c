// Set-id programs, and what else only the super user may do.
// @uid 0
#include "processes.h"

static void run_as_user(char *path, mode_t mode) {
  MUST(chown(path, 7, 8));
  MUST(chmod(path, mode));
  join(SPAWN(MUST(setgid(200)), MUST(setuid(100)), MUST(execl(path, path, "report", NULL))));
}

static int report(const char *name) {
  uid_t real, effective, saved;
  MUST(getresuid(&real, &effective, &saved));
  SAY("%s: users %d %d %d, groups %d %d", name, (int)real, (int)effective, (int)saved,
      (int)getgid(), (int)getegid());
  EXPECT(seteuid(real) == 0 && seteuid(saved) == 0);
  return 0;
}

static void set_id_programs(char *self) {
  install_copy("tool", self, 0755);
  run_as_user("tool", 04755);
  run_as_user("tool", 02755);
  run_as_user("tool", 06711);
  run_as_user("tool", 0755);
  install_text("script", "#!./tool\n", 0755);
  run_as_user("script", 06755);
  join(SPAWN(MUST(setresuid(1, 2, 3)), MUST(execl("tool", "saved", "report", NULL))));

  MUST(chmod("tool", 0644));
  REFUSED(execl("tool", "tool", "report", NULL), EACCES);
  MUST(chmod("tool", 0001));
  join(SPAWN(MUST(execl("tool", "any x bit", "report", NULL))));

  install_text("broken", "not a program\n", 04755);
  join(SPAWN(MUST(setuid(100)), REFUSED(execl("broken", "broken", NULL), ENOEXEC),
             EXPECT(geteuid() == 100)));
}

static void signal_everyone(void) {
  Pipe ready = new_pipe();
  pid_t ours = SPAWN(MUST(setuid(100)), setsid(), close(ready.writer), pause());
  pid_t theirs = SPAWN(MUST(setuid(101)), close(ready.writer), pause());
  await_close(ready);
  reap("the sender to all", SPAWN(MUST(setuid(100)), MUST(kill(-1, SIGUSR1))));
  reap("the same user", ours);
  MUST(kill(-1, SIGTERM));
  reap("another user", theirs);
  REFUSED(kill(-1, SIGTERM), ESRCH);
}

int main(int argc, char **argv) {
  if (argc > 1)
    return report(argv[0]);
  MUST(chdir("/tmp"));
  set_id_programs(argv[0]);
  signal_everyone();
  MUST(set_limit(RLIMIT_NOFILE, 20, 20));
  SHOW(set_limit(RLIMIT_NOFILE, 30, 40));
  SHOW(nice(-5));
  SHOW(nice(-100));
}
