#include "tool.h"
#include <ctype.h>
#include <grp.h>
#include <pwd.h>

// Caches the last lookup. A listing asks for the same id many times, and each lookup reads a file.
typedef struct {
  unsigned id;
  char *name;
} LastLookup;

static void remember(LastLookup *last, unsigned id, const char *name) {
  free(last->name);
  *last = (LastLookup){id, name ? copy_text(name) : format_text("%u", id)};
}

const char *user_name(uid_t uid) {
  static LastLookup last;
  if (!last.name || last.id != uid) {
    struct passwd *user = getpwuid(uid);
    remember(&last, uid, user ? user->pw_name : NULL);
  }
  return last.name;
}

const char *group_name(gid_t gid) {
  static LastLookup last;
  if (!last.name || last.id != gid) {
    struct group *group = getgrgid(gid);
    remember(&last, gid, group ? group->gr_name : NULL);
  }
  return last.name;
}

uid_t parse_user(const char *text) {
  struct passwd *user = getpwnam(text);
  if (!user && !isdigit((unsigned char)*text))
    refuse("no such user '%s'", text);
  return user ? user->pw_uid : parse_count(text);
}

gid_t parse_group(const char *text) {
  struct group *group = getgrnam(text);
  if (!group && !isdigit((unsigned char)*text))
    refuse("no such group '%s'", text);
  return group ? group->gr_gid : parse_count(text);
}
