// Nobody logs in to a machine, so the login name is that of the real user.
#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

int getlogin_r(char *name, size_t size) {
  struct passwd user, *found;
  char line[LINE_MAX];
  int error = getpwuid_r(getuid(), &user, line, sizeof line, &found);
  if (!found)
    return error ? error : ENOENT;
  return strlcpy(name, user.pw_name, size) < size ? 0 : ERANGE;
}

char *getlogin(void) {
  static char name[LOGIN_NAME_MAX];
  int error = getlogin_r(name, sizeof name);
  if (error)
    errno = error;
  return error ? NULL : name;
}
