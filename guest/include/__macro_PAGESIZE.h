// Replaces wasi-libc's page size of 64 KiB. This is the unit of mmap, whose pages come from the
// heap.
#pragma once

#define PAGESIZE 4096
