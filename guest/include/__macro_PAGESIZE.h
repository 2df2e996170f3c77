// Replaces wasi-libc's 64 KiB. This is the unit of mmap, which libc carves out of the heap.
#pragma once

#define PAGESIZE 4096
