#include "records.h"
#include <pwd.h>

static bool parse(void *entry, char *line, char *end) {
  (void)end;
  struct passwd *user = entry;
  user->pw_name = __next_field(&line);
  user->pw_passwd = __next_field(&line);
  user->pw_uid = __next_id(&line);
  user->pw_gid = __next_id(&line);
  user->pw_gecos = __next_field(&line);
  user->pw_dir = __next_field(&line);
  user->pw_shell = __next_field(&line);
  return true;
}

static struct database users = {.path = "/etc/passwd", .field_count = 7, .parse = parse};
static struct passwd latest;

static int find(struct query query, struct passwd *user, char *buffer, size_t size,
                struct passwd **result) {
  bool found;
  int error = __find_record(&users, query, user, buffer, size, &found);
  *result = found ? user : NULL;
  return error;
}

int getpwnam_r(const char *name, struct passwd *user, char *buffer, size_t size,
               struct passwd **result) {
  return find((struct query){.name = name}, user, buffer, size, result);
}

int getpwuid_r(uid_t uid, struct passwd *user, char *buffer, size_t size, struct passwd **result) {
  return find((struct query){.id = uid}, user, buffer, size, result);
}

struct passwd *getpwnam(const char *name) {
  return __get_record(&users, (struct query){.name = name}, &latest);
}

struct passwd *getpwuid(uid_t uid) {
  return __get_record(&users, (struct query){.id = uid}, &latest);
}

struct passwd *getpwent(void) {
  return __get_record(&users, (struct query){.any = true}, &latest);
}

void setpwent(void) {
  __end_listing(&users);
}

void endpwent(void) {
  __end_listing(&users);
}
