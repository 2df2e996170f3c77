#include "records.h"
#include <grp.h>
#include <string.h>

static bool parse(void *entry, char *line, char *end) {
  struct group *group = entry;
  char **member = (char **)__builtin_align_up(line + strlen(line) + 1, sizeof(char *));
  group->gr_name = __next_field(&line);
  group->gr_passwd = __next_field(&line);
  group->gr_gid = __next_id(&line);
  group->gr_mem = member;
  for (char *rest; (char *)(member + 1) <= end; line = NULL)
    if (!(*member++ = strtok_r(line, ",", &rest)))
      return true;
  return false;
}

static struct database groups = {.path = "/etc/group", .field_count = 4, .parse = parse};
static struct group latest;

static int find(struct query query, struct group *group, char *buffer, size_t size,
                struct group **result) {
  bool found;
  int error = __find_record(&groups, query, group, buffer, size, &found);
  *result = found ? group : NULL;
  return error;
}

int getgrnam_r(const char *name, struct group *group, char *buffer, size_t size,
               struct group **result) {
  return find((struct query){.name = name}, group, buffer, size, result);
}

int getgrgid_r(gid_t gid, struct group *group, char *buffer, size_t size, struct group **result) {
  return find((struct query){.id = gid}, group, buffer, size, result);
}

struct group *getgrnam(const char *name) {
  return __get_record(&groups, (struct query){.name = name}, &latest);
}

struct group *getgrgid(gid_t gid) {
  return __get_record(&groups, (struct query){.id = gid}, &latest);
}

struct group *getgrent(void) {
  return __get_record(&groups, (struct query){.any = true}, &latest);
}

void setgrent(void) {
  __end_listing(&groups);
}

void endgrent(void) {
  __end_listing(&groups);
}
