// The primaries that ask something about a file.
#include "find.h"
#include <fnmatch.h>
#include <grp.h>
#include <pwd.h>
#include <time.h>

enum { MINUTE = 60, DAY = 24 * 60 * MINUTE, BLOCK = 512, KIB = 1024 };

static bool is_as_given(const Node *node, long long value) {
  return node->relation == '+'   ? value > node->number
         : node->relation == '-' ? value < node->number
                                 : value == node->number;
}

static bool has_name(Node *node, const Visit *file) {
  char *name = last_component(file->name);
  bool matches = fnmatch(node->text, name, node->unit) == 0;
  free(name);
  return matches;
}

static bool has_path(Node *node, const Visit *file) {
  return fnmatch(node->text, file->path, node->unit) == 0;
}

static bool has_type(Node *node, const Visit *file) {
  return *node->text == (S_ISREG(file->status.st_mode) ? 'f' : type_letter(file->status.st_mode));
}

static bool has_permissions(Node *node, const Visit *file) {
  long long bits = file->status.st_mode & PERMISSION_BITS;
  if (node->relation == '/')
    return !node->number || (bits & node->number);
  return (node->relation ? bits & node->number : bits) == node->number;
}

static bool has_links(Node *node, const Visit *file) {
  return is_as_given(node, file->status.st_nlink);
}

static bool has_user(Node *node, const Visit *file) {
  return node->text ? file->status.st_uid == node->number : !getpwuid(file->status.st_uid);
}

static bool has_group(Node *node, const Visit *file) {
  return node->text ? file->status.st_gid == node->number : !getgrgid(file->status.st_gid);
}

static bool has_size(Node *node, const Visit *file) {
  return is_as_given(node, (file->status.st_size + node->unit - 1) / node->unit);
}

static bool has_age(Node *node, const Visit *file) {
  const struct stat *status = &file->status;
  char which = node->text[1];
  time_t then = which == 'a'   ? status->st_atime
                : which == 'c' ? status->st_ctime
                               : status->st_mtime;
  time_t age = node->time.tv_sec - then;
  return is_as_given(node, age < 0 ? -1 : age / node->unit);
}

static bool is_newer(Node *node, const Visit *file) {
  return compare_times(file->status.st_mtim, node->time) > 0;
}

static bool is_empty(Node *node, const Visit *file) {
  (void)node;
  if (S_ISDIR(file->status.st_mode))
    return is_empty_directory(file->at, file->name);
  return S_ISREG(file->status.st_mode) && file->status.st_size == 0;
}

static const struct {
  const char *name;
  Test *test;
  int unit;
} TESTS[] = {
    {"-name", has_name, 0},   {"-iname", has_name, FNM_CASEFOLD},
    {"-path", has_path, 0},   {"-ipath", has_path, FNM_CASEFOLD},
    {"-type", has_type, 0},   {"-perm", has_permissions, 0},
    {"-links", has_links, 0}, {"-size", has_size, BLOCK},
    {"-user", has_user, 0},   {"-nouser", has_user, 0},
    {"-group", has_group, 0}, {"-nogroup", has_group, 0},
    {"-atime", has_age, DAY}, {"-ctime", has_age, DAY},
    {"-mtime", has_age, DAY}, {"-mmin", has_age, MINUTE},
    {"-newer", is_newer, 0},  {"-empty", is_empty, 0},
};

static void take_relation(Node *node, const char *choices) {
  if (*node->text && strchr(choices, *node->text))
    node->relation = *node->text++;
}

static void parse_size(Node *node, char *text) {
  static const char UNITS[] = "ckMG";
  char *suffix = text + strcspn(text, UNITS);
  if (strlen(suffix) != 1)
    return;
  node->unit = 1;
  for (const char *unit = UNITS; *unit != *suffix; unit++)
    node->unit *= KIB;
  *suffix = '\0';
}

static void parse_argument(Node *node, const char *name) {
  char *text = take_argument(name);
  Test *test = node->test;
  node->text = text;
  if (test == has_size)
    parse_size(node, text);
  if (test == has_size || test == has_links || test == has_age) {
    take_relation(node, "+-");
    node->number = parse_count(node->text);
    node->text = name;
    clock_gettime(CLOCK_REALTIME, &node->time);
  } else if (test == has_permissions) {
    take_relation(node, "-/");
    node->number = change_mode(node->text, 0, 0);
  } else if (test == has_user || test == has_group) {
    node->number = test == has_user ? parse_user(text) : parse_group(text);
  } else if (test == has_type && (strlen(text) != 1 || !strchr("bcdflps", *text))) {
    refuse("unknown type '%s'", text);
  } else if (test == is_newer) {
    struct stat status;
    if ((search.following == FOLLOW_NONE || stat(text, &status) < 0) && lstat(text, &status) < 0)
      die("%s", text);
    node->time = status.st_mtim;
  }
}

bool parse_test(Node *node, const char *name) {
  for (size_t i = 0; i < COUNT_OF(TESTS); i++) {
    if (strcmp(name, TESTS[i].name) != 0)
      continue;
    node->test = TESTS[i].test;
    node->unit = TESTS[i].unit;
    if (node->test != is_empty && strncmp(name, "-no", 3) != 0)
      parse_argument(node, name);
    return true;
  }
  return false;
}
