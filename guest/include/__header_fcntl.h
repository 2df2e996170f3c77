// Replaces wasi-libc's constants for <fcntl.h>. The O_ and F_ values are those of x86-64 Linux.
#pragma once

#include <__mode_t.h>
#include <__seek.h>

#include <forkbox/abi/access_mode.h>
#include <forkbox/abi/open_flag.h>
#define O_NDELAY O_NONBLOCK
#define O_RSYNC O_SYNC
#define O_EXEC O_PATH
#define O_SEARCH O_PATH
#define O_TTY_INIT 0

#include <forkbox/abi/fcntl_command.h>

#include <forkbox/abi/lock_type.h>

#include <forkbox/abi/descriptor_flag.h>

#include <forkbox/abi/extra_path_flag.h>
#include <forkbox/abi/path_flag.h>
#include <forkbox/abi/working_directory.h>

#define POSIX_FADV_NORMAL 0
#define POSIX_FADV_SEQUENTIAL 1
#define POSIX_FADV_RANDOM 2
#define POSIX_FADV_WILLNEED 3
#define POSIX_FADV_DONTNEED 4
#define POSIX_FADV_NOREUSE 5
