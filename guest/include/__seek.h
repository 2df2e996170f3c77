// Replaces wasi-libc's, which lacks the last two.
#pragma once

#include <forkbox/abi/whence.h>
