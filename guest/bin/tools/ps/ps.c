// Chooses the processes. columns.c prints them.
#include "columns.h"

// A selection option, with one item of its list if it has one. A process is shown if it matches any
// selector.
typedef struct {
  char option;
  const char *text;
  long long number;
} Selector;

static Selector *selectors;
static size_t selector_count;

static void select_by(char option) {
  PUSH(selectors, selector_count, (Selector){.option = option});
}

static void select_list(char option, char *list) {
  for (char *item = strtok(list, ", "); item; item = strtok(NULL, ", ")) {
    long long number = strchr("uU", option)   ? parse_user(item)
                       : option == 'G'        ? parse_group(item)
                       : strchr("Ct", option) ? 0
                                              : parse_count(item);
    PUSH(selectors, selector_count, (Selector){option, item, number});
  }
}

static bool is_on_terminal(const Process *process, const char *path) {
  char *name = terminal_name(process);
  bool matches = strcmp(name, path + (strncmp(path, "/dev/", 5) == 0 ? 5 : 0)) == 0;
  free(name);
  return matches;
}

static bool meets(const Process *process, const Selector *selector) {
  const ProcessRecord *record = &process->record;
  switch (selector->option) {
  case 'a':
    return record->terminal && record->pid != record->session;
  case 'd':
    return record->pid != record->session;
  case 'C':
    return strcmp(process->name, selector->text) == 0;
  case 'G':
    return record->gid == selector->number;
  case 'g':
  case 's':
    return record->session == selector->number;
  case 'p':
    return record->pid == selector->number;
  case 't':
    return is_on_terminal(process, selector->text);
  case 'U':
    return record->uid == selector->number;
  case 'u':
    return record->effective_uid == selector->number;
  default:
    return true;
  }
}

static bool is_selected(const Process *process, const Process *self) {
  if (selector_count == 0)
    return process->record.pid != INIT_PID && process->record.effective_uid == geteuid() &&
           process->record.terminal == self->record.terminal;
  for (size_t i = 0; i < selector_count; i++)
    if (meets(process, &selectors[i]))
      return true;
  return false;
}

// Adds the default columns. This takes several calls, since "=HEADING" uses up the rest of a list.
static void choose_columns(bool is_full, bool is_long, bool shows_jobs) {
  add_columns(is_long ? "s" : "");
  add_columns(is_full ? "user=UID" : is_long ? "uid" : "");
  add_columns(is_full || is_long ? "pid,ppid" : "pid");
  add_columns(shows_jobs ? "pgid,sid" : "");
  add_columns(is_full || is_long ? "c" : "");
  add_columns(is_long ? "pri,ni,sz" : "");
  add_columns(is_full ? "stime" : "");
  add_columns("tty=TTY");
  add_columns(is_full ? "time,cmd" : "time,comm=CMD");
}

// Parses BSD-style options, which have no dash, such as "aux".
static void take_bsd_options(const char *letters) {
  if (letters[strspn(letters, "ajuwx")])
    show_usage();
  if (strchr(letters, 'a'))
    select_by('A');
  else if (strchr(letters, 'x'))
    PUSH(selectors, selector_count, (Selector){'u', .number = geteuid()});
  if (has_columns())
    return;
  add_columns(strchr(letters, 'u')   ? "user,pid,pcpu,vsz,rss"
              : strchr(letters, 'j') ? "ppid,pid,pgid,sid,tpgid,uid"
                                     : "pid");
  add_columns("tty=TTY");
  add_columns("stat,time,args");
}

static void run(void) {
  bool is_full = false, is_long = false, shows_jobs = false;
  for (int option; (option = next_option());) {
    is_full |= option == 'f';
    is_long |= option == 'l';
    shows_jobs |= option == 'j';
    if (option == 'o')
      add_columns(optarg);
    else if (strchr("Aade", option))
      select_by(option);
    else if (strchr("CGgpstUu", option))
      select_list(option, optarg);
  }
  for (char **word = operands(0, ANY_NUMBER); *word; word++)
    **word >= '0' && **word <= '9' ? select_list('p', *word) : take_bsd_options(*word);
  if (!has_columns())
    choose_columns(is_full, is_long, shows_jobs);

  take_snapshot();
  const Process **rows = NULL, *self = find_process(getpid());
  size_t count = 0;
  for (size_t i = 0; i < process_count; i++)
    if (is_selected(&processes[i], self))
      PUSH(rows, count, &processes[i]);
  put_table(rows, count);
  exit_status = count == 0;
}

const Tool ps_tool = {"ps", run, "AaC:defG:g:jlo:p:s:t:U:u:w",
                      .usage = "[-Aadefjlw] [-CGgpstUu LIST] [-o COLUMNS] [ajuwx] [PID...]"};
