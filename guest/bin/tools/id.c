#include "lib/tool.h"
#include <grp.h>
#include <pwd.h>

static uid_t uid, effective_uid;
static gid_t gid, effective_gid;
static gid_t *groups;
static size_t group_count;

static void add_group(gid_t group) {
  for (size_t i = 0; i < group_count; i++)
    if (groups[i] == group)
      return;
  PUSH(groups, group_count, group);
}

static void describe_self(void) {
  uid = getuid();
  effective_uid = geteuid();
  add_group(gid = getgid());
  add_group(effective_gid = getegid());
  int count = getgroups(0, NULL);
  gid_t *others = allocate(count * sizeof *others);
  count = getgroups(count, others);
  for (int i = 0; i < count; i++)
    add_group(others[i]);
  free(others);
}

static void describe_user(const char *text) {
  const struct passwd *user = getpwnam(text);
  if (!user && !(user = getpwuid(parse_user(text))))
    refuse("no such user '%s'", text);
  uid = effective_uid = user->pw_uid;
  add_group(gid = effective_gid = user->pw_gid);
  for (const struct group *group; (group = getgrent());)
    for (char **member = group->gr_mem; *member; member++)
      if (strcmp(*member, user->pw_name) == 0)
        add_group(group->gr_gid);
}

static void put_both(const char *label, unsigned id, bool is_user) {
  printf("%s%u", label, id);
  if (is_user ? getpwuid(id) != NULL : getgrgid(id) != NULL)
    printf("(%s)", is_user ? user_name(id) : group_name(id));
}

static void put_everything(void) {
  put_both("uid=", uid, true);
  put_both(" gid=", gid, false);
  if (effective_uid != uid)
    put_both(" euid=", effective_uid, true);
  if (effective_gid != gid)
    put_both(" egid=", effective_gid, false);
  for (size_t i = 0; i < group_count; i++)
    put_both(i == 0 ? " groups=" : ",", groups[i], false);
}

static void put_one(unsigned id, bool is_user, bool as_name) {
  if (as_name)
    fputs(is_user ? user_name(id) : group_name(id), stdout);
  else
    printf("%u", id);
}

static void run(void) {
  int wanted = 0;
  bool as_name = false, is_real = false;
  for (int option; (option = next_option());) {
    if (option == 'n' || option == 'r')
      *(option == 'n' ? &as_name : &is_real) = true;
    else if (wanted && wanted != option)
      show_usage();
    else
      wanted = option;
  }
  if (!wanted && (as_name || is_real))
    show_usage();
  const char *user = *operands(0, 1);
  user ? describe_user(user) : describe_self();

  if (!wanted)
    put_everything();
  if (wanted == 'u')
    put_one(is_real ? uid : effective_uid, true, as_name);
  if (wanted == 'g')
    put_one(is_real ? gid : effective_gid, false, as_name);
  for (size_t i = 0; wanted == 'G' && i < group_count; i++) {
    put_bytes(" ", i > 0);
    put_one(groups[i], false, as_name);
  }
  putchar('\n');
}

const Tool id_tool = {"id", run, "Ggnru", .usage = "[-G | -g | -u] [-nr] [USER]"};
