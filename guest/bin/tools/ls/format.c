// Each entry is first made into a line of text. Then the lines are laid out.
#include "ls.h"
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/sysmacros.h>
#include <time.h>

enum { KIB = 1024, STAT_BLOCK = 512, USUAL_WIDTH = 80, GAP = 2, HALF_YEAR = 365 * 12 * 60 * 60 };

// The fields that can precede the name.
typedef enum { INODE, BLOCKS, MODE, LINKS, OWNER, GROUP, SIZE, DATE, FIELD_COUNT } Field;

struct timespec time_of(const Entry *entry) {
  const struct stat *status = &entry->status;
  return format.time == 'c'   ? status->st_ctim
         : format.time == 'u' ? status->st_atim
                              : status->st_mtim;
}

static long long divide_up(long long amount, long long unit) {
  return (amount + unit - 1) / unit;
}

static char *describe_size(long long bytes, int unit_size) {
  if (!format.has_units)
    return format_text("%lld", divide_up(bytes, unit_size));
  if (bytes < KIB)
    return format_text("%lld", bytes);
  const char *letter = "KMGTP";
  long long unit = KIB;
  for (; divide_up(bytes, unit) >= KIB; unit *= KIB)
    letter++;
  long long tenths = divide_up(10 * bytes, unit);
  if (tenths < 100)
    return format_text("%lld.%lld%c", tenths / 10, tenths % 10, *letter);
  return format_text("%lld%c", divide_up(bytes, unit), *letter);
}

static char *describe_mode(mode_t mode) {
  char *text = format_text("%crwxrwxrwx", type_letter(mode));
  for (int i = 0; i < 9; i++)
    if (!(mode & S_IRUSR >> i))
      text[1 + i] = '-';
  for (int class = 0; class < 3; class++) {
    char *execute = &text[3 + 3 * class];
    if (mode & S_ISUID >> class)
      *execute = (*execute == 'x' ? "sst" : "SST")[class];
  }
  return text;
}

static char *describe_date(time_t then) {
  char text[32];
  time_t age = time(NULL) - then;
  // Allow a time one second ahead: the clock may tick between a file's change and our reading of
  // it.
  bool is_recent = age >= -1 && age < HALF_YEAR;
  strftime(text, sizeof text, is_recent ? "%b %e %H:%M" : "%b %e  %Y", localtime(&then));
  return copy_text(text);
}

static char *describe_id(unsigned id, const char *(*name_of)(unsigned)) {
  return format.has_numeric_ids ? format_text("%u", id) : copy_text(name_of(id));
}

// Returns the text of one field, or NULL if the options do not show that field.
static char *describe(const Entry *entry, Field field) {
  const struct stat *status = &entry->status;
  if (field >= MODE && format.layout != LONG_FORMAT)
    return NULL;
  switch (field) {
  case INODE:
    return format.shows_inode ? format_text("%llu", (unsigned long long)status->st_ino) : NULL;
  case BLOCKS:
    return format.shows_blocks ? describe_size(status->st_blocks * STAT_BLOCK, KIB) : NULL;
  case MODE:
    return describe_mode(status->st_mode);
  case LINKS:
    return format_text("%u", (unsigned)status->st_nlink);
  case OWNER:
    return format.hides_owner ? NULL : describe_id(status->st_uid, user_name);
  case GROUP:
    return format.hides_group ? NULL : describe_id(status->st_gid, group_name);
  case SIZE:
    if (S_ISCHR(status->st_mode) || S_ISBLK(status->st_mode))
      return format_text("%u, %u", major(status->st_rdev), minor(status->st_rdev));
    return describe_size(status->st_size, 1);
  default:
    return describe_date(time_of(entry).tv_sec);
  }
}

static void append_name(Buffer *line, const char *name) {
  for (; *name; name++) {
    bool is_control = (unsigned char)*name < ' ' || *name == 0x7f;
    append_byte(line, is_control && format.hides_controls ? '?' : *name);
  }
}

static const char *mark_of(mode_t mode) {
  if (S_ISDIR(mode))
    return format.marks ? "/" : "";
  if (format.marks != 'F')
    return "";
  if (S_ISREG(mode))
    return mode & (S_IXUSR | S_IXGRP | S_IXOTH) ? "*" : "";
  return S_ISLNK(mode) ? "@" : S_ISFIFO(mode) ? "|" : S_ISSOCK(mode) ? "=" : "";
}

static void append_marked_name(Buffer *line, const Entry *entry) {
  append_name(line, entry->name);
  struct stat marked = entry->status;
  char *target = format.layout == LONG_FORMAT && S_ISLNK(marked.st_mode)
                     ? read_link(AT_FDCWD, entry->path)
                     : NULL;
  if (target) {
    append_name(line, " -> ");
    append_name(line, target);
    free(target);
    if (format.marks != 'F' || stat(entry->path, &marked) < 0)
      return;
  }
  append_name(line, mark_of(marked.st_mode));
}

static void append_field(Buffer *lines, const Entry *entries, size_t count, Field field) {
  char **texts = allocate((count + 1) * sizeof *texts);
  int width = 0;
  for (size_t i = 0; i < count && (texts[i] = describe(&entries[i], field)); i++)
    if (format.layout != WITH_COMMAS)
      width = MAX(width, (int)strlen(texts[i]));
  bool is_name = (field == OWNER || field == GROUP) && !format.has_numeric_ids;
  for (size_t i = 0; texts[i]; i++) {
    char *padded = format_text("%*s ", is_name ? -width : width, texts[i]);
    append_name(&lines[i], padded);
    free(padded);
  }
  free_words(texts);
}

static size_t screen_width(void) {
  struct winsize window;
  const char *columns = getenv("COLUMNS");
  if (columns && atoi(columns) > 0)
    return atoi(columns);
  bool is_known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  return is_known ? window.ws_col : USUAL_WIDTH;
}

// Names are taken to be UTF-8.
static size_t shown_width(const Buffer *line) {
  size_t width = 0;
  for (size_t i = 0; i < line->length; i++)
    width += (line->bytes[i] & 0xc0) != 0x80;
  return width;
}

static void put_with_commas(const Buffer *lines, size_t count) {
  size_t limit = screen_width();
  for (size_t i = 0, column = 0; i < count; i++) {
    size_t width = shown_width(&lines[i]);
    bool fits = column + GAP + width < limit;
    if (i > 0)
      fputs(fits ? ", " : ",\n", stdout);
    column = (i > 0 && fits ? column + GAP : 0) + width;
    put_bytes(lines[i].bytes, lines[i].length);
  }
  put_bytes("\n", count > 0);
}

// Fills in the width of each column, and returns the sum with the gaps.
static size_t measure_columns(const Buffer *lines, size_t count, size_t columns, size_t *widths) {
  size_t rows = divide_up(count, columns), total = GAP * (columns - 1);
  memset(widths, 0, columns * sizeof *widths);
  for (size_t i = 0; i < count; i++) {
    size_t column = format.layout == ACROSS_COLUMNS ? i % columns : i / rows;
    size_t width = shown_width(&lines[i]);
    if (width > widths[column]) {
      total += width - widths[column];
      widths[column] = width;
    }
  }
  return total;
}

static void put_columns(const Buffer *lines, size_t count, size_t limit) {
  size_t columns = MAX(1, MIN(count, limit / (1 + GAP)));
  size_t *widths = allocate(columns * sizeof *widths);
  while (measure_columns(lines, count, columns, widths) >= limit && columns > 1)
    columns--;
  size_t rows = divide_up(count, columns);
  for (size_t row = 0; row < rows; row++) {
    for (size_t column = 0, padding = 0; column < columns; column++) {
      size_t i = format.layout == ACROSS_COLUMNS ? row * columns + column : column * rows + row;
      if (i >= count)
        break;
      printf("%*s%s", (int)padding, "", lines[i].bytes);
      padding = widths[column] + GAP - shown_width(&lines[i]);
    }
    put_bytes("\n", 1);
  }
  free(widths);
}

static void put_total(const Entry *entries, size_t count) {
  long long blocks = 0;
  for (size_t i = 0; i < count; i++)
    blocks += entries[i].status.st_blocks;
  char *size = describe_size(blocks * STAT_BLOCK, KIB);
  printf("total %s\n", size);
  free(size);
}

void put_entries(const Entry *entries, size_t count, bool with_total) {
  if (with_total && (format.layout == LONG_FORMAT || format.shows_blocks))
    put_total(entries, count);
  Buffer *lines = allocate(count * sizeof *lines);
  for (Field field = 0; field < FIELD_COUNT; field++)
    append_field(lines, entries, count, field);
  for (size_t i = 0; i < count; i++)
    append_marked_name(&lines[i], &entries[i]);

  bool has_columns = format.layout == DOWN_COLUMNS || format.layout == ACROSS_COLUMNS;
  if (format.layout == WITH_COMMAS)
    put_with_commas(lines, count);
  else
    put_columns(lines, count, has_columns ? screen_width() : 0);
  for (size_t i = 0; i < count; i++)
    free(lines[i].bytes);
  free(lines);
}

void put_heading(const char *path) {
  Buffer line = {0};
  append_name(&line, path);
  append_name(&line, ":");
  put_line(line.bytes, line.length);
  free(line.bytes);
}
