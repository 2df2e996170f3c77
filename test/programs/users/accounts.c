// @forkbox-only it reads and writes the machine's own /etc
// @uid 0
#include "check.h"
#include <grp.h>
#include <pwd.h>

static void append(const char *path, const char *lines) {
  put(MUST(open(path, O_WRONLY | O_APPEND)), lines);
}

int main(void) {
  append("/etc/passwd", "# comment\n\nshort:x:7\nodd:x::1:::\nada:x:7:8:Ada L:/home/ada:");
  append("/etc/group", "staff:x:8:ada,user\n");
  for (struct passwd *user; (user = getpwent());)
    SAY("%s %u:%u \"%s\" %s \"%s\"", user->pw_name, user->pw_uid, user->pw_gid, user->pw_gecos,
        user->pw_dir, user->pw_shell);
  setpwent();
  SAY("%s %s %s %s", getpwent()->pw_name[0] == 'r' ? "rewound" : "lost", getgrent()->gr_name,
      getlogin(), getpwuid(7)->pw_name);
  SHOW(getpwnam("user")->pw_uid);
  SHOW(!getpwnam("use") && !getpwnam("user:x") && !getpwuid(12345) && errno == 0);
  SHOW(getgrnam("nobody")->gr_mem[0] == NULL);

  struct group group, *found;
  char buffer[64];
  size_t size = 0;
  while (getgrgid_r(8, &group, buffer + 1, size, &found) == ERANGE && !found)
    size++;
  SAY("%s: %s %s", found->gr_name, found->gr_mem[0], found->gr_mem[1]);
  SHOW(!found->gr_mem[2] && (char *)(found->gr_mem + 3) == buffer + 1 + size);
  SHOW(getgrnam_r("missing", &group, buffer, sizeof buffer, &found) == 0 && !found);
}
