// User and group ids. The older calls are special cases of setresuid and setresgid.
#include "checked.h"
#include <unistd.h>

static const unsigned KEEP = -1;

struct ids {
  unsigned real, effective, saved;
};

static struct ids user_ids(void) {
  struct ids ids;
  __sys_getresuid(&ids);
  return ids;
}

static struct ids group_ids(void) {
  struct ids ids;
  __sys_getresgid(&ids);
  return ids;
}

static int spread(struct ids ids, unsigned *real, unsigned *effective, unsigned *saved) {
  *real = ids.real;
  *effective = ids.effective;
  *saved = ids.saved;
  return 0;
}

int getresuid(uid_t *real, uid_t *effective, uid_t *saved) {
  return spread(user_ids(), real, effective, saved);
}

int getresgid(gid_t *real, gid_t *effective, gid_t *saved) {
  return spread(group_ids(), real, effective, saved);
}

uid_t getuid(void) {
  return user_ids().real;
}

uid_t geteuid(void) {
  return user_ids().effective;
}

gid_t getgid(void) {
  return group_ids().real;
}

gid_t getegid(void) {
  return group_ids().effective;
}

int setresuid(uid_t real, uid_t effective, uid_t saved) {
  return checked(__sys_setresuid(real, effective, saved));
}

int setresgid(gid_t real, gid_t effective, gid_t saved) {
  return checked(__sys_setresgid(real, effective, saved));
}

typedef int setter(unsigned, unsigned, unsigned);

// The super user sets all three ids. Others set the effective one, to the real or the saved one.
static int set_all(setter *set, struct ids now, unsigned id) {
  if (id == KEEP)
    return checked(-EINVAL);
  if (geteuid() == 0)
    return set(id, id, id);
  return id == now.real || id == now.saved ? set(KEEP, id, KEEP) : checked(-EPERM);
}

static int set_effective(setter *set, unsigned id) {
  return id == KEEP ? checked(-EINVAL) : set(KEEP, id, KEEP);
}

static int set_pair(setter *set, struct ids now, unsigned real, unsigned effective) {
  if (geteuid() != 0 && real != KEEP && real != now.real && real != now.effective)
    return checked(-EPERM);
  int saves = real != KEEP || (effective != KEEP && effective != now.real);
  return set(real, effective, !saves ? KEEP : effective == KEEP ? now.effective : effective);
}

int setuid(uid_t id) {
  return set_all(setresuid, user_ids(), id);
}

int setgid(gid_t id) {
  return set_all(setresgid, group_ids(), id);
}

int seteuid(uid_t id) {
  return set_effective(setresuid, id);
}

int setegid(gid_t id) {
  return set_effective(setresgid, id);
}

int setreuid(uid_t real, uid_t effective) {
  return set_pair(setresuid, user_ids(), real, effective);
}

int setregid(gid_t real, gid_t effective) {
  return set_pair(setresgid, group_ids(), real, effective);
}

int getgroups(int size, gid_t groups[]) {
  return checked(__sys_getgroups(size, groups));
}

int setgroups(size_t count, const gid_t *groups) {
  return checked(__sys_setgroups(count, groups));
}
