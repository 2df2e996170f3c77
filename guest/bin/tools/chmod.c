#include "lib/files.h"

static const char *change;
static bool recurses;

static bool change_one(Visit *visit) {
  bool is_link = S_ISLNK(visit->status.st_mode);
  if (is_link && visit->parent)
    return false;
  mode_t mode = change_mode(change, visit->status.st_mode, current_umask());
  if (fchmodat(visit->at, visit->name, mode, 0) < 0)
    complain("%s", visit->path);
  return recurses;
}

// Removes a mode such as "-x" from the arguments, before getopt can take it for an option. Returns
// the mode, or NULL.
static char *take_dashed_mode(void) {
  for (char **word = arguments + 1; *word && **word == '-' && strcmp(*word, "--") != 0; word++) {
    if ((*word)[1] && strchr("rwxXstugo", (*word)[1])) {
      char *mode = *word;
      memmove(word, word + 1, count_words(word) * sizeof *word);
      return mode;
    }
  }
  return NULL;
}

static void run(void) {
  change = take_dashed_mode();
  while (next_option())
    recurses = true;
  char **paths = operands(change ? 1 : 2, ANY_NUMBER);
  if (!change)
    change = *paths++;
  for (; *paths; paths++)
    walk(&(Walker){FOLLOW_OPERANDS, change_one, NULL}, *paths);
}

const Tool chmod_tool = {"chmod", run, "R", .usage = "[-R] MODE FILE..."};
