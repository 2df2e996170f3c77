#include "sed.h"
#include "../lib/files.h"

static Script script;
static bool is_quiet;
// The suffix given with -i. It is empty if no backup is wanted.
static const char *backup_suffix;

static bool execute_on(char *path) {
  static char *paths[2];
  paths[0] = path;
  start_input(paths);
  return execute(&script, is_quiet);
}

static char *unfinished;

static void remove_unfinished(void) {
  if (unfinished)
    unlink(unfinished);
}

// Edits one file for -i. The original is replaced only once the new file is complete.
static bool edit_in_place(char *path) {
  struct stat status;
  if (stat(path, &status) < 0 || access(path, R_OK) < 0) {
    complain("%s", path);
    exit_status = UNREADABLE;
    return true;
  }
  if (!S_ISREG(status.st_mode))
    refuse("%s: not a regular file", path);
  char *temporary = format_text("%s.XXXXXX", path);
  int fd = mkstemp(temporary);
  if (fd < 0)
    die("cannot edit %s", path);
  unfinished = temporary;
  Output output = {fdopen(fd, "w"), .name = temporary};
  if (!output.file || fchmod(fd, status.st_mode & PERMISSION_BITS) < 0)
    die("%s", temporary);

  main_output = &output;
  bool goes_on = execute_on(path);
  main_output = &standard_output;
  char *backup = format_text("%s%s", path, backup_suffix);
  if (fclose(output.file) != 0 || (*backup_suffix && rename(path, backup) < 0) ||
      rename(temporary, path) < 0)
    die("cannot replace %s", path);
  unfinished = NULL;
  free(backup);
  free(temporary);
  return goes_on;
}

static void run(void) {
  Buffer text = {0};
  bool has_script = false, is_separate = false;
  int regex_flags = 0;
  assign(&text, "", 0);
  for (int option; (option = next_option());) {
    is_quiet |= option == 'n';
    is_separate |= option == 's';
    has_script |= option == 'e' || option == 'f';
    if (option == 'e' || option == 'f')
      (option == 'e' ? append_line : append_file_lines)(&text, optarg);
    else if (option == 'E' || option == 'r')
      regex_flags = REG_EXTENDED;
    else if (option == 'i')
      backup_suffix = optarg ? optarg : "";
  }
  char **paths = operands(!has_script + (backup_suffix != NULL), ANY_NUMBER);
  if (!has_script)
    append_line(&text, *paths++);
  is_quiet |= strncmp(text.bytes, "#n\n", 3) == 0;
  standard_output = (Output){stdout, .name = "standard output"};
  script = parse_script(text.bytes, regex_flags);
  free(text.bytes);

  if (!*paths) {
    execute_on("-");
  } else if (backup_suffix || is_separate) {
    atexit(remove_unfinished);
    while (*paths && (backup_suffix ? edit_in_place : execute_on)(*paths))
      paths++;
  } else {
    start_input(paths);
    execute(&script, is_quiet);
  }
}

const Tool sed_tool = {"sed", run, "Ee:f:i::nrs",
                       .usage = "[-Ens] [-i[SUFFIX]] [-e SCRIPT | -f FILE | SCRIPT] [FILE...]"};
