// Replaces wasi-libc's file of this name. Its precompiled code keeps errno at one address, so the
// kernel puts each thread's value there for its turn.
#pragma once

#include <forkbox/linkage.h>

__BEGIN_DECLS

extern int errno;
#define errno errno

__END_DECLS
