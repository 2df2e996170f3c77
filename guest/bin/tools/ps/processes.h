// A snapshot of the machine's processes, for ps and pstree.
#pragma once

#include "../lib/tool.h"

// As in assembly/syscalls/process/list.ts.
typedef struct {
  int32_t pid, parent, group, session;
  uint32_t uid, effective_uid, gid, effective_gid;
  // The device number of its terminal, and that terminal's foreground group. Or 0 and -1.
  uint32_t terminal;
  int32_t foreground;
  // R, S, T or Z.
  int32_t state;
  int32_t niceness, threads;
  uint32_t bytes;
  // In nanoseconds.
  int64_t cpu_time, age;
} ProcessRecord;

typedef struct Process {
  ProcessRecord record;
  // The last component of its first argument, and all of its arguments.
  char *name, *command;
  // Children are in the order of their pids.
  struct Process *parent, *first_child, *next_sibling;
} Process;

enum { INIT_PID = 1 };

// In the order of their pids, so init is the first.
extern Process *processes;
extern size_t process_count;

void take_snapshot(void);
Process *find_process(long long pid);
