#pragma once

// The machine's settings: see assembly/syscalls/process/resources.ts.
enum setting { MAX_PROCESSES, MAX_PROCESSES_PER_USER, MEMORY_BYTES, FREE_MEMORY_BYTES };
