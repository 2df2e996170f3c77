#pragma once

#include_next <limits.h>

// wasi-libc has defined this if the program asks for POSIX.
#ifdef PATH_MAX
#define PIPE_BUF 4096
#define LINE_MAX 2048
#define LOGIN_NAME_MAX 256
#define MAX_CANON 255
#define MAX_INPUT 255
#define AIO_PRIO_DELTA_MAX 20
#define MQ_PRIO_MAX 32768
#define SEM_VALUE_MAX 0x7fffffff
#undef SEM_NSEMS_MAX
#undef PTHREAD_STACK_MIN
#define PTHREAD_STACK_MIN 16384
#endif
