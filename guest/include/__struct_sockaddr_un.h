// Replaces wasi-libc's structure, which has no path.
#pragma once

#include <__typedef_sa_family_t.h>

#include <forkbox/abi/unix_address.h>
