// Replaces wasi-libc's file of this name, in which a clock is a pointer.
#pragma once

typedef int clockid_t;
