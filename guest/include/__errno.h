// Replaces wasi-libc's file of this name. Its precompiled code keeps errno at one fixed address, so
// the kernel saves and restores that word at each thread switch.
#pragma once

#include <forkbox/linkage.h>

__BEGIN_DECLS

extern int errno;
#define errno errno

__END_DECLS
