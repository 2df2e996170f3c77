#include "checked.h"
#include "module.h"
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void __cxa_finalize(void *);

// Copies the first entry of a list with colons, and moves past it. Returns false at the end.
static bool take_entry(const char **list, char entry[PATH_MAX]) {
  if (!*list || !**list)
    return false;
  size_t length = strcspn(*list, ":");
  snprintf(entry, PATH_MAX, "%.*s", (int)length, *list);
  *list += length + ((*list)[length] == ':');
  return true;
}

// Looks for `name` in each of the colon-separated `folders`. Returns an open descriptor and leaves
// the file's path in `path`, or returns -1.
static int search(const char *folders, const char *name, const struct module *opener, char *path) {
  static const char ORIGIN[] = "$ORIGIN";
  const char *slash = strrchr(opener->path, '/');
  for (char folder[PATH_MAX]; take_entry(&folders, folder);) {
    if (strncmp(folder, ORIGIN, strlen(ORIGIN)) == 0)
      snprintf(path, PATH_MAX, "%.*s%s/%s", slash ? (int)(slash - opener->path) : 1,
               slash ? opener->path : ".", folder + strlen(ORIGIN), name);
    else
      snprintf(path, PATH_MAX, "%s/%s", *folder ? folder : ".", name);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0)
      return fd;
  }
  return -1;
}

static int open_file(const char *name, const struct module *opener, char *path) {
  if (strchr(name, '/')) {
    snprintf(path, PATH_MAX, "%s", name);
    return open(name, O_RDONLY | O_CLOEXEC);
  }
  // A set-ID program must not load what its caller chooses.
  bool trusts_caller = getuid() == geteuid() && getgid() == getegid();
  const char *lists[] = {trusts_caller ? getenv("LD_LIBRARY_PATH") : NULL,
                         trusts_caller ? opener->table->search_path : NULL, "/lib:/usr/lib",
                         trusts_caller ? "$ORIGIN:." : NULL};
  int fd = -1;
  for (size_t i = 0; fd < 0 && i < sizeof lists / sizeof *lists; i++)
    fd = search(lists[i], name, opener, path);
  return fd;
}

// Whether `library` was loaded from `file`. An open library matches even if the file has been
// modified since. A closed one matches only if the file is unchanged.
static bool is_from(const struct module *library, const struct stat *file) {
  bool is_unchanged = memcmp(&library->file.st_mtim, &file->st_mtim, sizeof file->st_mtim) == 0 &&
                      library->file.st_size == file->st_size;
  return library->file.st_ino == file->st_ino && (library->references > 0 || is_unchanged);
}

// Loads the library at `address`. With a NULL address it loads nothing, and returns the size that
// the library needs. On failure it sets dlerror's message and returns a negated errno.
static int load(int fd, void *address, const char *path) {
  char cause[256];
  int result = __sys_library_load(fd, address, cause, sizeof cause);
  if (result < 0)
    __dl_fail("%s: %s", path, result == -ENOEXEC ? cause : strerror(-result));
  return result;
}

static struct module *add_module(int fd, const char *path, const struct stat *file) {
  int size = S_ISREG(file->st_mode) ? load(fd, NULL, path) : __dl_fail("%s: not a file", path) - 1;
  if (size < 0)
    return NULL;
  struct module *library = calloc(1, sizeof *library);
  char *own_path = strdup(path), *memory = aligned_alloc(PAGESIZE, size);
  if (!library || !own_path || !memory) {
    free(library), free(own_path), free(memory);
    __dl_fail("%s: %s", path, strerror(ENOMEM));
    return NULL;
  }
  *library = (struct module){.path = own_path, .file = *file, .memory = memory, .size = size};
  struct module *last = &__dl_program;
  while (last->next)
    last = last->next;
  return last->next = library;
}

static struct module *find_or_load(int fd, const char *path, bool may_load) {
  struct stat file;
  fstat(fd, &file);
  struct module *library = __dl_program.next;
  while (library && !is_from(library, &file))
    library = library->next;
  if (library && library->references > 0)
    return library;
  if (!may_load || !(library || (library = add_module(fd, path, &file))))
    return NULL;

  memset(library->memory, 0, library->size);
  int table = load(fd, library->memory, path);
  library->table = (struct link_table *)table;
  return table < 0 ? NULL : library;
}

struct module *__dl_open(const char *name, struct module *opener, bool may_load) {
  char path[PATH_MAX];
  int fd = open_file(name, opener, path);
  if (fd < 0) {
    __dl_fail("%s: cannot open shared object file: %s", name, strerror(errno));
    return NULL;
  }
  struct module *library = find_or_load(fd, path, may_load);
  close(fd);
  if (!library || library->references++ > 0 || __dl_open_dependencies(library))
    return library;
  __dl_close(library);
  return NULL;
}

bool __dl_open_dependencies(struct module *module) {
  const char *needed = module->table->needed;
  struct module **next = module->dependencies = calloc(strlen(needed) + 1, sizeof *next);
  if (!next)
    return __dl_fail("%s: %s", module->path, strerror(ENOMEM));
  for (char name[PATH_MAX]; take_entry(&needed, name); next++)
    if (!(*next = __dl_open(name, module, true)))
      return false;
  return true;
}

void __dl_close(struct module *library) {
  if (library->references > 1 || library->is_permanent) {
    library->references -= library->references > 1;
    return;
  }
  // A library registers its destructors with its base address as the handle.
  if (library->is_initialized)
    __cxa_finalize(library->memory);
  library->references = 0;
  library->is_global = library->is_initialized = false;
  if (library->template)
    pthread_key_delete(library->copies);
  free(library->template);
  library->template = NULL;

  struct module **dependencies = library->dependencies;
  library->dependencies = NULL;
  for (struct module **each = dependencies; each && *each; each++)
    __dl_close(*each);
  free(dependencies);
}
