// Chooses and sorts the entries. format.c prints them.
#include "ls.h"

enum { MINOR_TROUBLE = 1, TROUBLE = 2 };

Format format;
// Each holds the last option given from its group, or 0: `hidden` a or A, `order` S, t or f, and
// `links` H or L.
static int hidden, order, links;
static bool is_reversed, recurses, lists_directories_as_files, has_output;

typedef struct {
  Entry *entries;
  size_t count;
} Listing;

// Reports a file that cannot be accessed. The exit status is 2 for a file named on the command
// line, and 1 for any other.
static void report(const char *path, bool is_operand) {
  bool was_serious = exit_status == TROUBLE;
  complain("cannot access '%s'", path);
  exit_status = is_operand || was_serious ? TROUBLE : MINOR_TROUBLE;
}

static int compare_entries(const void *first, const void *second) {
  const Entry *a = is_reversed ? second : first, *b = is_reversed ? first : second;
  int result = 0;
  if (order == 't')
    result = compare_times(time_of(b), time_of(a));
  if (order == 'S')
    result = (b->status.st_size > a->status.st_size) - (b->status.st_size < a->status.st_size);
  return result ? result : strcmp(a->name, b->name);
}

static void sort(Listing *listing) {
  if (order != 'f' && listing->count > 0)
    qsort(listing->entries, listing->count, sizeof(Entry), compare_entries);
}

static void release(Listing *listing) {
  for (size_t i = 0; i < listing->count; i++) {
    free(listing->entries[i].name);
    free(listing->entries[i].path);
  }
  free(listing->entries);
}

static bool needs_status(void) {
  return format.layout == LONG_FORMAT || format.shows_inode || format.shows_blocks ||
         format.marks || recurses || order == 't' || order == 'S';
}

static void add_member(Listing *listing, const char *directory, const char *name) {
  Entry entry = {.path = join_path(directory, name)};
  if (needs_status() && (links == 'L' ? stat : lstat)(entry.path, &entry.status) < 0) {
    report(entry.path, false);
    if (lstat(entry.path, &entry.status) < 0) {
      free(entry.path);
      return;
    }
  }
  entry.name = copy_text(name);
  PUSH(listing->entries, listing->count, entry);
}

static bool is_dots(const char *name) {
  return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

static void list_tree(const Entry *directory, Visit *parent, bool has_heading) {
  Visit self = {.parent = parent, .status = directory->status};
  if (closes_loop(&self)) {
    object("%s: the directory is inside itself", directory->path);
    return;
  }
  char **names = list_directory(AT_FDCWD, directory->path);
  if (!names) {
    report(directory->path, !parent);
    return;
  }
  Listing listing = {0};
  if (hidden == 'a') {
    add_member(&listing, directory->path, ".");
    add_member(&listing, directory->path, "..");
  }
  for (char **name = names; *name; name++)
    if (hidden || **name != '.')
      add_member(&listing, directory->path, *name);
  free_words(names);
  sort(&listing);

  put_bytes("\n", has_output);
  has_output = true;
  if (has_heading)
    put_heading(directory->path);
  put_entries(listing.entries, listing.count, true);
  for (size_t i = 0; recurses && i < listing.count; i++)
    if (S_ISDIR(listing.entries[i].status.st_mode) && !is_dots(listing.entries[i].name))
      list_tree(&listing.entries[i], &self, true);
  release(&listing);
}

static bool examine_operand(const char *path, struct stat *status) {
  if (links)
    return stat(path, status) == 0;
  bool shows_link =
      lists_directories_as_files || format.marks == 'F' || format.layout == LONG_FORMAT;
  return (!shows_link && is_directory(path) ? stat : lstat)(path, status) == 0;
}

static void list_operands(char **paths) {
  Listing files = {0}, directories = {0};
  for (char **path = paths; *path; path++) {
    struct stat status;
    if (!examine_operand(*path, &status)) {
      report(*path, true);
      continue;
    }
    Listing *to = S_ISDIR(status.st_mode) && !lists_directories_as_files ? &directories : &files;
    PUSH(to->entries, to->count, (Entry){copy_text(*path), copy_text(*path), status});
  }
  sort(&files);
  sort(&directories);
  put_entries(files.entries, files.count, false);
  has_output = files.count > 0;
  for (size_t i = 0; i < directories.count; i++)
    list_tree(&directories.entries[i], NULL, paths[1] || recurses);
  release(&files);
  release(&directories);
}

static void take_format_option(int option) {
  format.shows_inode |= option == 'i';
  format.shows_blocks |= option == 's';
  format.hides_owner |= option == 'g';
  format.hides_group |= option == 'o';
  format.has_numeric_ids |= option == 'n';
  format.has_units |= option == 'h';
  format.hides_controls |= option == 'q';
  if (strchr("Fp", option))
    format.marks = option;
  else if (strchr("cu", option))
    format.time = option;
  else if (strchr("glno", option))
    format.layout = LONG_FORMAT;
  else if (strchr("Cmx", option))
    format.layout = option == 'C' ? DOWN_COLUMNS : option == 'x' ? ACROSS_COLUMNS : WITH_COMMAS;
  else if (option == '1' && format.layout != LONG_FORMAT)
    format.layout = ONE_PER_LINE;
}

static void run(void) {
  if (isatty(STDOUT_FILENO))
    format = (Format){.layout = DOWN_COLUMNS, .hides_controls = true};
  for (int option; (option = next_option());) {
    take_format_option(option);
    is_reversed |= option == 'r';
    recurses |= option == 'R';
    lists_directories_as_files |= option == 'd';
    if (strchr("Aaf", option))
      hidden = option == 'A' ? 'A' : 'a';
    if (strchr("Stf", option))
      order = option;
    if (strchr("HL", option))
      links = option;
  }
  char **paths = operands(0, ANY_NUMBER);
  list_operands(*paths ? paths : (char *[]){".", NULL});
}

const Tool ls_tool = {"ls", run, "1AaCcdFfgHhikLlmnopqRrSstux",
                      "[-1AaCcdFfgHhikLlmnopqRrSstux] [FILE...]", TROUBLE};
