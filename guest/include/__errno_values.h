// Replaces wasi-libc's file of this name.
#pragma once

#include <forkbox/abi/libc_errno.h>

#define EOPNOTSUPP ENOTSUP
#define EWOULDBLOCK EAGAIN
