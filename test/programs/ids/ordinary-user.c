// An ordinary user may set each id only to what it already is.
#include "processes.h"

#include <grp.h>

int main(void) {
  uid_t user = getuid(), real, effective, saved;
  gid_t group = getgid();
  SHOW(user != 0 && geteuid() == user && getegid() == group);
  SHOW(getresuid(&real, &effective, &saved));
  SHOW(real == user && effective == user && saved == user);
  SHOW(setuid(user));
  SHOW(setgid(group));
  SHOW(setreuid(-1, -1));
  SHOW(setresgid(group, -1, group));
  SHOW(setuid(0));
  SHOW(seteuid(0));
  SHOW(setreuid(0, -1));
  SHOW(setresuid(-1, -1, 0));
  SHOW(setgid(0));
  SHOW(setegid(0));
  SHOW(setregid(-1, 0));
  SHOW(setresgid(0, -1, -1));
  SHOW(setgroups(1, &group));
  SHOW(setuid(-1));
  SHOW(getgroups(0, NULL) >= 0);
}
