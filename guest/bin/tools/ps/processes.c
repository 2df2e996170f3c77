#include "processes.h"
#include "../lib/files.h"
#include <forkbox/syscalls.h>

enum { COMMAND_SIZE = 4096 };

Process *processes;
size_t process_count;

static int compare_pids(const void *a, const void *b) {
  return ((const Process *)a)->record.pid - ((const Process *)b)->record.pid;
}

Process *find_process(long long pid) {
  Process key = {.record.pid = pid > INT_MAX ? 0 : pid};
  return bsearch(&key, processes, process_count, sizeof key, compare_pids);
}

// Replaces control characters, so that a process's arguments cannot send escape sequences to our
// terminal.
static char *hide_controls(char *text) {
  for (char *at = text; *at; at++)
    if ((unsigned char)*at < ' ' || *at == 0x7f)
      *at = '?';
  return text;
}

// Reads a process's name and arguments. Returns false if the process has gone meanwhile.
static bool read_command(Process *process) {
  char text[COMMAND_SIZE + 1];
  int length = __sys_process_arguments(process->record.pid, text, COMMAND_SIZE);
  if (length < 0)
    return false;
  text[length] = '\0';
  if (process->record.pid == INIT_PID)
    strcpy(text, "init");
  process->name = hide_controls(last_component(text));
  for (int i = 0; i < length - 1; i++)
    if (!text[i])
      text[i] = ' ';
  bool is_zombie = process->record.state == 'Z';
  process->command =
      is_zombie ? format_text("[%s]", process->name) : hide_controls(copy_text(text));
  return true;
}

void take_snapshot(void) {
  ProcessRecord *records = NULL;
  int capacity = 0, count;
  while ((count = __sys_process_list(records, capacity, sizeof *records)) > capacity)
    records = resize(records, capacity = 2 * count, sizeof *records);
  if (count < 0)
    refuse("cannot list the processes: %s", strerror(-count));
  for (int i = 0; i < count; i++) {
    Process process = {.record = records[i]};
    if (read_command(&process))
      PUSH(processes, process_count, process);
  }
  free(records);

  qsort(processes, process_count, sizeof *processes, compare_pids);
  for (Process *child = processes + process_count - 1; child > processes; child--) {
    Process *parent = find_process(child->record.parent);
    // If the parent has gone since the list was read, init has adopted the child.
    child->parent = parent ? parent : processes;
    child->next_sibling = child->parent->first_child;
    child->parent->first_child = child;
  }
}
