#pragma once

#include_next <limits.h>

// wasi-libc defines PATH_MAX only if the program asks for POSIX, so it serves as the test for that.
#ifdef PATH_MAX
#include <forkbox/abi/pipe_limit.h>
#define LINE_MAX 2048
#define LOGIN_NAME_MAX 256
#define MAX_CANON 255
#define MAX_INPUT 255
#define AIO_PRIO_DELTA_MAX 20
#include <forkbox/abi/queue_limit.h>
#define SEM_VALUE_MAX 0x7fffffff
#undef SEM_NSEMS_MAX
#undef PTHREAD_STACK_MIN
#define PTHREAD_STACK_MIN 16384
#endif
