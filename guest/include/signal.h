// Replaces wasi-libc's header, which declares an emulation that stays inside one process.
#pragma once

#include <features.h>
#include <forkbox/linkage.h>

#define __NEED_pid_t
#include <bits/alltypes.h>

// The signal numbers, which are Linux's.
#define _WASI_EMULATED_SIGNAL 1
#include <bits/signal.h>
#undef _WASI_EMULATED_SIGNAL

#define NSIG _NSIG

typedef int sig_atomic_t;

__BEGIN_DECLS

int kill(pid_t, int);
int raise(int);

__END_DECLS
