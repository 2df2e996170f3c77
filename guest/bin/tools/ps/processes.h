// A snapshot of the machine's processes, for ps and pstree.
#pragma once

#include "../lib/tool.h"
#include <forkbox/abi/init_process.h>
#include <forkbox/abi/process_record.h>

typedef struct Process {
  ProcessRecord record;
  // The last component of its first argument, and all of its arguments.
  char *name, *command;
  // Children are in the order of their pids.
  struct Process *parent, *first_child, *next_sibling;
} Process;

// In the order of their pids, so init is the first.
extern Process *processes;
extern size_t process_count;

void take_snapshot(void);
Process *find_process(long long pid);
