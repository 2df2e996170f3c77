#include "columns.h"
#include <forkbox/abi/terminal_device.h>
#include <sys/param.h>
#include <sys/sysmacros.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, NANOSECONDS = 1000000000, KIB = 1024 };
enum { USUAL_PRIORITY = 80, PAGE = 4096 };

// Fields up to LAST_TEXT are left-aligned in their columns.
typedef enum {
  USER,
  REAL_USER,
  GROUP,
  REAL_GROUP,
  TERMINAL,
  STATE,
  STATE_FLAGS,
  NAME,
  COMMAND,
  START,
  LAST_TEXT = START,
  PID,
  PARENT,
  PROCESS_GROUP,
  SESSION,
  FOREGROUND,
  UID,
  GID,
  NICENESS,
  PRIORITY,
  THREADS,
  KIBIBYTES,
  PAGES,
  CPU_TIME,
  AGE,
  CPU_SHARE,
} Field;

static const struct {
  char name[8], heading[8];
  unsigned char field, least_width;
} KINDS[] = {
    {"user", "USER", USER, 8},
    {"ruser", "RUSER", REAL_USER, 8},
    {"group", "GROUP", GROUP, 8},
    {"rgroup", "RGROUP", REAL_GROUP, 8},
    {"tty", "TT", TERMINAL, 8},
    {"s", "S", STATE, 1},
    {"state", "S", STATE, 1},
    {"stat", "STAT", STATE_FLAGS, 4},
    {"comm", "COMMAND", NAME, 15},
    {"args", "COMMAND", COMMAND, 27},
    {"command", "COMMAND", COMMAND, 27},
    {"cmd", "CMD", COMMAND, 27},
    {"stime", "STIME", START, 5},
    {"pid", "PID", PID, 7},
    {"ppid", "PPID", PARENT, 7},
    {"pgid", "PGID", PROCESS_GROUP, 7},
    {"pgrp", "PGRP", PROCESS_GROUP, 7},
    {"sid", "SID", SESSION, 7},
    {"sess", "SESS", SESSION, 7},
    {"tpgid", "TPGID", FOREGROUND, 7},
    {"uid", "UID", UID, 5},
    {"gid", "GID", GID, 5},
    {"nice", "NI", NICENESS, 3},
    {"ni", "NI", NICENESS, 3},
    {"pri", "PRI", PRIORITY, 3},
    {"nlwp", "NLWP", THREADS, 4},
    {"vsz", "VSZ", KIBIBYTES, 6},
    {"rss", "RSS", KIBIBYTES, 5},
    {"sz", "SZ", PAGES, 5},
    {"time", "TIME", CPU_TIME, 8},
    {"etime", "ELAPSED", AGE, 11},
    {"pcpu", "%CPU", CPU_SHARE, 4},
    {"%cpu", "%CPU", CPU_SHARE, 4},
    {"c", "C", CPU_SHARE, 2},
};

typedef struct {
  Field field;
  const char *heading;
  int width;
} Column;

static Column *columns;
static size_t column_count;

bool has_columns(void) {
  return column_count > 0;
}

static Column find_column(const char *name, size_t length) {
  for (size_t i = 0; i < COUNT_OF(KINDS); i++)
    if (strlen(KINDS[i].name) == length && strncmp(KINDS[i].name, name, length) == 0)
      return (Column){KINDS[i].field, KINDS[i].heading, KINDS[i].least_width};
  refuse("unknown column '%.*s'", (int)length, name);
}

void add_columns(const char *list) {
  while (*(list += strspn(list, ", "))) {
    size_t length = strcspn(list, ", =");
    Column column = find_column(list, length);
    list += length;
    if (*list == '=') {
      // "pid=,comm=" is commonly written for two columns without headings.
      bool is_empty = *++list == ',';
      column.heading = is_empty ? "" : list;
      list += strlen(column.heading);
    }
    PUSH(columns, column_count, column);
  }
}

char *terminal_name(const Process *process) {
  unsigned device = process->record.terminal;
  return device ? format_text("pts/%u", device - FIRST_PTS_NUMBER) : copy_text("?");
}

static char *describe_length(int64_t nanoseconds, bool always_has_hours) {
  int seconds = nanoseconds / NANOSECONDS;
  int hour = seconds % DAY / HOUR, minute = seconds % HOUR / MINUTE, second = seconds % MINUTE;
  if (seconds >= DAY)
    return format_text("%d-%02d:%02d:%02d", seconds / DAY, hour, minute, second);
  if (hour > 0 || always_has_hours)
    return format_text("%02d:%02d:%02d", hour, minute, second);
  return format_text("%02d:%02d", minute, second);
}

static char *describe_by_age(const ProcessRecord *record, Field field) {
  if (field == AGE)
    return describe_length(record->age, false);
  if (field == CPU_SHARE)
    return format_text("%.1f", 100.0 * record->cpu_time / MAX(record->age, 1));
  time_t start = time(NULL) - record->age / NANOSECONDS;
  const struct tm *date = localtime(&start);
  return format_text("%02d:%02d", date->tm_hour, date->tm_min);
}

static long long number_of(const ProcessRecord *record, Field field) {
  const long long numbers[] = {
      [PID] = record->pid,
      [PARENT] = record->parent,
      [PROCESS_GROUP] = record->group,
      [SESSION] = record->session,
      [FOREGROUND] = record->foreground,
      [UID] = record->effective_uid,
      [GID] = record->effective_gid,
      [NICENESS] = record->niceness,
      [PRIORITY] = USUAL_PRIORITY + record->niceness,
      [THREADS] = record->threads,
      [KIBIBYTES] = record->bytes / KIB,
      [PAGES] = record->bytes / PAGE,
  };
  return numbers[field];
}

static char *describe(const Process *process, Field field) {
  const ProcessRecord *record = &process->record;
  switch (field) {
  case USER:
  case REAL_USER:
    return copy_text(user_name(field == USER ? record->effective_uid : record->uid));
  case GROUP:
  case REAL_GROUP:
    return copy_text(group_name(field == GROUP ? record->effective_gid : record->gid));
  case TERMINAL:
    return terminal_name(process);
  case STATE:
    return format_text("%c", record->state);
  case STATE_FLAGS:
    return format_text("%c%s%s%s%s", record->state,
                       record->niceness < 0   ? "<"
                       : record->niceness > 0 ? "N"
                                              : "",
                       record->pid == record->session ? "s" : "", record->threads > 1 ? "l" : "",
                       record->group == record->foreground ? "+" : "");
  case NAME:
  case COMMAND:
    return format_text("%s%s", field == NAME ? process->name : process->command,
                       record->state == 'Z' ? " <defunct>" : "");
  case CPU_TIME:
    return describe_length(record->cpu_time, true);
  case START:
  case AGE:
  case CPU_SHARE:
    return describe_by_age(record, field);
  default:
    return format_text("%lld", number_of(record, field));
  }
}

static void put_cell(const Column *column, const char *text) {
  bool is_last = column == columns + column_count - 1;
  int width = column->field > LAST_TEXT ? column->width : is_last ? 0 : -column->width;
  printf("%*s%c", width, text, is_last ? '\n' : ' ');
}

void put_table(const Process **rows, size_t count) {
  char **cells = allocate((count * column_count + 1) * sizeof *cells);
  bool has_headings = false;
  for (size_t c = 0; c < column_count; c++) {
    Column *column = &columns[c];
    has_headings |= *column->heading != '\0';
    column->width = MAX(column->width, (int)strlen(column->heading));
    for (size_t row = 0; row < count; row++) {
      char *cell = cells[row * column_count + c] = describe(rows[row], column->field);
      column->width = MAX(column->width, (int)strlen(cell));
    }
  }
  for (size_t c = 0; has_headings && c < column_count; c++)
    put_cell(&columns[c], columns[c].heading);
  for (size_t i = 0; cells[i]; i++)
    put_cell(&columns[i % column_count], cells[i]);
  free_words(cells);
}
