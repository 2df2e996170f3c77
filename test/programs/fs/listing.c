// Directory streams, and the functions that walk and match names.
#include "check.h"
#include <dirent.h>
#include <ftw.h>
#include <glob.h>

static int is_visible(const struct dirent *entry) {
  return entry->d_name[0] != '.';
}

static void types(void) {
  struct dirent **entries;
  int count = MUST(scandir("top", &entries, is_visible, alphasort));
  for (int i = 0; i < count; i++) {
    int type = entries[i]->d_type;
    SAY("%s: %c", entries[i]->d_name,
        type == DT_REG    ? '-'
        : type == DT_DIR  ? 'd'
        : type == DT_LNK  ? 'l'
        : type == DT_FIFO ? 'p'
        : type == DT_SOCK ? 's'
                          : '?');
  }
  SHOW(scandir("top/file", &entries, NULL, NULL));
}

static void positions(void) {
  char path[300];
  MUST(mkdir("many", 0777));
  for (int i = 0; i < 200; i++) {
    snprintf(path, sizeof path, "many/%0*d", i + 56, i);
    MUST(mkdir(path, 0777));
  }
  DIR *stream = opendir("many");
  for (int i = 0; i < 100; i++)
    readdir(stream);
  long middle = telldir(stream);
  strcpy(path, readdir(stream)->d_name);
  int rest = 0;
  while (readdir(stream))
    rest++;
  SHOW(rest);
  seekdir(stream, middle);
  SHOW(strcmp(readdir(stream)->d_name, path));

  rewinddir(stream);
  for (struct dirent *entry; (entry = readdir(stream));)
    if (is_visible(entry))
      MUST(unlinkat(dirfd(stream), entry->d_name, AT_REMOVEDIR));
  SHOW(closedir(stream));
  SHOW(rmdir("many"));
}

static int kinds[16], deepest;

static int tally(const char *path, const struct stat *status, int kind) {
  kinds[kind]++;
  return S_ISFIFO(status->st_mode) && strcmp(path, "top/fifo") != 0;
}

static int remove_here(const char *path, const struct stat *status, int kind, struct FTW *place) {
  (void)status;
  kinds[kind]++;
  deepest = place->level > deepest ? place->level : deepest;
  return kind == FTW_DP ? 0 : unlink(path + place->base);
}

static void walks(void) {
  SHOW(ftw("top", tally, 4));
  SAY("%d files, %d directories", kinds[FTW_F], kinds[FTW_D]);
  SHOW(nftw("top/", remove_here, 4, FTW_DEPTH | FTW_PHYS | FTW_CHDIR));
  SAY("%d links, %d directories, depth %d", kinds[FTW_SL], kinds[FTW_DP], deepest);
  SHOW(rmdir("top/sub") || rmdir("top"));
  SHOW(nftw("top", remove_here, 4, 0));
}

int main(void) {
  MUST(mkdir("top", 0777));
  MUST(mkdir("top/sub", 0777));
  new_file("top/file", "");
  new_file("top/sub/leaf", "");
  MUST(symlink("file", "top/link"));
  MUST(symlink("..", "top/sub/loop"));
  MUST(mkfifo("top/fifo", 0666));
  MUST(mknod("top/socket", S_IFSOCK | 0666, 0));
  types();
  positions();

  glob_t found;
  SHOW(glob("t*/[fs]*", GLOB_MARK, NULL, &found));
  for (size_t i = 0; i < found.gl_pathc; i++)
    SAY("%s", found.gl_pathv[i]);
  walks();
}
