// fork fails when an ordinary user would exceed KERN_MAXPROCPERUID, which the super user sets.
// @uid 0
// @maxProcesses 40
#include "processes.h"

#include <sys/sysctl.h>

static int name[] = {CTL_KERN, KERN_MAXPROCPERUID};

static int per_user(void) {
  int value = 0;
  size_t size = sizeof value;
  MUST(sysctlbyname("kern.maxprocperuid", &value, &size, NULL, 0));
  return value;
}

static void as_user(uid_t user) {
  int more = 20;
  MUST(setuid(user));
  REFUSED(sysctl(name, 2, NULL, NULL, &more, sizeof more), EPERM);
  REFUSED(sysctlbyname("kern.maxprocperuid", NULL, NULL, &more, sizeof more), EPERM);
  SAY("user %d has room for %d of %d", (int)user, room_for_children(), per_user());
}

int main(void) {
  int old = 0, limit = 5;
  size_t size = sizeof old;
  MUST(sysctl(name, 2, &old, &size, &limit, sizeof limit));
  SHOW(old);
  SHOW(per_user());
  SHOW(room_for_children());
  join(SPAWN(as_user(100)));

  // A process counts for its real user, whoever forked it.
  Pipe ready = new_pipe();
  pid_t other = SPAWN(MUST(setresuid(100, 101, 101)), close(ready.writer), pause());
  await_close(ready);
  join(SPAWN(as_user(100)));
  join(SPAWN(as_user(101)));
  kill(other, SIGKILL);
  MUST(waitpid(other, NULL, 0));

  limit = 8;
  MUST(sysctlbyname("kern.maxprocperuid", NULL, NULL, &limit, sizeof limit));
  join(SPAWN(as_user(100)));
}
