#pragma once

#include_next <limits.h>

// wasi-libc has defined this if the program asks for POSIX.
#ifdef PATH_MAX
#define PIPE_BUF 4096
#define LINE_MAX 2048
#define LOGIN_NAME_MAX 256
#define MAX_CANON 255
#define MAX_INPUT 255
#endif
