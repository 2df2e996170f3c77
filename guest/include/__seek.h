// Replaces wasi-libc's file of this name, which lacks SEEK_DATA and SEEK_HOLE.
#pragma once

#include <forkbox/abi/whence.h>
