// ar and ranlib.
#include "archive.h"
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define USAGE "usage: ar [-]{d|p|q|r|s|t|x}[csuvD] ARCHIVE [FILE...]"
#define OPERATIONS "dpqrtx"
// Members have no timestamps, so `u` treats every file as newer than its member.
#define MODIFIERS "csuvD"

static char operation;
static bool is_verbose, creates_quietly;
static struct member *members;

static void read_key(const char *letters) {
  for (; *letters; letters++) {
    if (strchr(OPERATIONS, *letters)) {
      if (operation && operation != 's' && operation != *letters)
        die("two different operations are given");
      operation = *letters;
    } else if (!strchr(MODIFIERS, *letters)) {
      die("unknown option '%c'\n" USAGE, *letters);
    }
    if (*letters == 's' && !operation)
      operation = 's';
    is_verbose |= *letters == 'v';
    creates_quietly |= *letters == 'c';
  }
}

static void load(const char *path, bool may_create) {
  struct bytes file = {0};
  int error = read_file(path, &file, SIZE_MAX);
  if (error && !(error == ENOENT && may_create))
    die("%s: %s", path, strerror(error));
  if (error && !creates_quietly)
    fprintf(stderr, "ar: creating %s\n", path);
  // An empty file, such as mktemp makes, is an empty archive.
  members = file.length == 0 ? NULL : parse_archive(path, file);
}

// Writes a new file and renames it over the archive, so that a full disk cannot destroy the old
// one.
static void save(const char *path) {
  char *target = realpath(path, NULL), *draft;
  if (asprintf(&draft, "%s.%d", target ? target : path, (int)getpid()) < 0)
    die("out of memory");
  struct stat old;
  bool exists = stat(path, &old) == 0;
  int error =
      exists && access(path, W_OK) ? errno : write_file(draft, format_archive(members), 0666);
  if (!error &&
      ((exists && chmod(draft, old.st_mode & 0777)) || rename(draft, target ? target : path)))
    error = errno;
  if (error) {
    unlink(draft);
    die("%s: %s", path, strerror(error));
  }
}

static const char *name_of(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

// The link to the first member of that name, or else the link at the end. NULL matches none.
static struct member **find(const char *name) {
  struct member **link = &members;
  while (*link && !(name && strcmp((*link)->name, name) == 0))
    link = &(*link)->next;
  return link;
}

static void report(char action, const char *name) {
  if (is_verbose)
    printf("%c - %s\n", action, name);
}

// Adds files to the archive. `r` replaces only members that were there before this command, so
// files with the same name from different folders are all kept.
static void add(char **paths) {
  struct member *added = NULL, **last = &added;
  for (; *paths; paths++) {
    struct bytes contents = {0};
    int error = read_file(*paths, &contents, SIZE_MAX);
    if (error)
      die("%s: %s", *paths, strerror(error));
    struct member *old = operation == 'r' ? *find(name_of(*paths)) : NULL;
    while (old && (old->is_replaced || strcmp(old->name, name_of(*paths)) != 0))
      old = old->next;
    report(old ? 'r' : 'a', *paths);
    if (old) {
      old->contents = contents;
      old->is_replaced = true;
    } else {
      *last = new_member(name_of(*paths), contents);
      last = &(*last)->next;
    }
  }
  *find(NULL) = added;
}

static void show_or_extract(const struct member *member) {
  if (operation == 't') {
    if (is_verbose)
      printf("rw-r--r-- 0/0 %6zu Jan  1 00:00 1970 ", member->contents.length);
    puts(member->name);
  } else if (operation == 'p') {
    if (is_verbose)
      printf("\n<%s>\n\n", member->name);
    fwrite(member->contents.data, 1, member->contents.length, stdout);
  } else {
    report('x', member->name);
    int error = write_file(member->name, member->contents, 0644);
    if (error)
      die("%s: %s", member->name, strerror(error));
  }
}

// Returns whether all the names were found.
static bool visit(char **paths) {
  if (!*paths && operation != 'd')
    for (const struct member *member = members; member; member = member->next)
      show_or_extract(member);
  bool found_all = true;
  for (; *paths; paths++) {
    struct member **link = find(name_of(*paths));
    if (!*link) {
      fprintf(stderr, "ar: %s: not in the archive\n", *paths);
      found_all = false;
    } else if (operation == 'd') {
      report('d', *paths);
      *link = (*link)->next;
    } else {
      show_or_extract(*link);
    }
  }
  return found_all;
}

int ar_main(int argc, char **argv) {
  if (argc < 3)
    die(USAGE);
  char **rest = argv + 1;
  do {
    read_key(*rest + (**rest == '-'));
  } while (*++rest && **rest == '-');
  const char *path = *rest++;
  if (!operation || !path)
    die(USAGE);

  bool adds = operation == 'r' || operation == 'q';
  bool succeeded = true;
  load(path, adds);
  if (adds)
    add(rest);
  else if (operation != 's')
    succeeded = visit(rest);
  if (adds || operation == 'd')
    save(path);
  if (fflush(stdout) != 0 || ferror(stdout))
    die("cannot write: %s", strerror(errno));
  return !succeeded;
}

// The linker needs no symbol index, so ranlib only checks that each archive is valid.
int ranlib_main(int argc, char **argv) {
  if (argc < 2)
    die("usage: ranlib ARCHIVE...");
  for (int i = 1; i < argc; i++)
    load(argv[i], false);
  return 0;
}
