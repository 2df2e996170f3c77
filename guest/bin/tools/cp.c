#include "lib/files.h"

// The destination of a directory that is being copied. It is kept in the Visit's `note`.
typedef struct {
  char *path;
  bool is_new;
} Target;

static struct {
  Following following;
  bool recurses, preserves, forces, asks, keeps_existing;
} options;

static const char *top_target;

static void preserve_attributes(const struct stat *source, const char *target) {
  mode_t mode = source->st_mode & PERMISSION_BITS;
  struct timespec times[] = {source->st_atim, source->st_mtim};
  if (lchown(target, source->st_uid, source->st_gid) < 0)
    mode &= ~(S_ISUID | S_ISGID);
  if (utimensat(AT_FDCWD, target, times, AT_SYMLINK_NOFOLLOW) < 0 ||
      (!S_ISLNK(source->st_mode) && chmod(target, mode) < 0))
    complain("cannot preserve the attributes of '%s'", target);
}

static int open_target(const char *target, mode_t mode, bool exists) {
  if (exists) {
    int fd = open(target, O_WRONLY | O_TRUNC);
    if (fd >= 0 || !options.forces || unlink(target) < 0)
      return fd;
  }
  return open(target, O_WRONLY | O_CREAT | O_EXCL, mode & 0777);
}

static bool copy_content(const Visit *source, const char *target, bool exists) {
  int from = openat(source->at, source->name, O_RDONLY);
  if (from < 0) {
    complain("cannot open '%s'", source->path);
    return false;
  }
  int to = open_target(target, source->status.st_mode, exists);
  if (to < 0)
    complain("cannot create '%s'", target);
  bool is_copied = to >= 0 && copy_stream(from, source->path, to, target);
  if (to >= 0 && close(to) < 0)
    complain("%s", target);
  close(from);
  return is_copied;
}

static bool copy_special(const Visit *source, const char *target, bool exists) {
  int result = exists ? unlink(target) : 0;
  if (result == 0 && S_ISLNK(source->status.st_mode)) {
    char *content = read_link(source->at, source->name);
    result = content ? symlink(content, target) : -1;
    free(content);
  } else if (result == 0) {
    result = mknod(target, source->status.st_mode & (S_IFMT | 0777), source->status.st_rdev);
  }
  if (result < 0)
    complain("cannot create '%s'", target);
  return result == 0;
}

static void copy_file(const Visit *source, const char *target) {
  mode_t mode = source->status.st_mode;
  bool is_special = S_ISLNK(mode) || (options.recurses && !S_ISREG(mode));
  bool follows = options.following >= (source->parent ? FOLLOW_ALL : FOLLOW_OPERANDS);
  struct stat old, linked;
  bool exists = (is_special ? lstat : stat)(target, &old) == 0;
  if (S_ISLNK(mode) && follows) {
    object("%s: %s", source->path, strerror(ENOENT));
  } else if (exists && (is_same_file(&source->status, &old) ||
                        (fstatat(source->at, source->name, &linked, 0) == 0 &&
                         is_same_file(&linked, &old)))) {
    object("'%s' and '%s' are the same file", source->path, target);
  } else if (exists && S_ISDIR(old.st_mode)) {
    object("cannot overwrite the directory '%s' with a file", target);
  } else if (!exists ||
             (!options.keeps_existing && (!options.asks || confirm("overwrite '%s'", target)))) {
    if ((is_special ? copy_special : copy_content)(source, target, exists) && options.preserves)
      preserve_attributes(&source->status, target);
  }
}

// Creates the destination directory if needed. Returns whether to copy the source's content.
static bool start_directory(const Visit *source, Target *target) {
  static struct stat top;
  if (!options.recurses) {
    object("-r is not given, so the directory '%s' is left out", source->path);
    return false;
  }
  target->is_new = !is_directory(target->path);
  bool is_own_copy = source->parent && is_same_file(&source->status, &top);
  // Give the owner full access for now, so that the content can be copied in.
  if (!is_own_copy && target->is_new &&
      mkdir(target->path, (source->status.st_mode & 0777) | S_IRWXU) < 0) {
    complain("cannot create the directory '%s'", target->path);
    return false;
  }
  if (!source->parent && stat(target->path, &top) == 0)
    is_own_copy = is_same_file(&source->status, &top);
  if (is_own_copy)
    object("cannot copy a directory into itself, '%s'", top_target);
  return !is_own_copy;
}

static bool enter(Visit *source) {
  const Target *above = source->parent ? source->parent->note : NULL;
  Target target = {.path = above ? join_path(above->path, source->name) : copy_text(top_target)};
  if (!S_ISDIR(source->status.st_mode)) {
    copy_file(source, target.path);
  } else if (start_directory(source, &target)) {
    source->note = memcpy(allocate(sizeof target), &target, sizeof target);
    return true;
  }
  free(target.path);
  return false;
}

static void finish_directory(Visit *source) {
  Target *target = source->note;
  mode_t mode = source->status.st_mode & PERMISSION_BITS & ~current_umask();
  if (options.preserves)
    preserve_attributes(&source->status, target->path);
  else if (target->is_new && (mode & S_IRWXU) != S_IRWXU && chmod(target->path, mode) < 0)
    complain("%s", target->path);
  free(target->path);
  free(target);
}

static void copy(const char *source, const char *target) {
  top_target = target;
  walk(&(Walker){options.following, enter, finish_directory}, source);
}

static void run(void) {
  int links = 0;
  for (int option; (option = next_option());) {
    options.recurses |= strchr("aRr", option) != NULL;
    options.preserves |= option == 'a' || option == 'p';
    options.forces |= option == 'f';
    if (option == 'i' || option == 'n') {
      options.asks = option == 'i';
      options.keeps_existing = option == 'n';
    }
    if (strchr("aHLP", option))
      links = option;
  }
  options.following = links || options.recurses ? following_of(links) : FOLLOW_OPERANDS;
  for_each_source(operands(2, ANY_NUMBER), true, copy);
}

const Tool cp_tool = {"cp", run, "afHiLnPpRr", .usage = "[-afHiLnPpRr] SOURCE... TARGET"};
