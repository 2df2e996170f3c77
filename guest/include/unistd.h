#pragma once

// Without this, wasi-libc marks getpid() as deprecated.
#define _WASI_EMULATED_GETPID 1
#include_next <unistd.h>
#undef _WASI_EMULATED_GETPID

// wasi-libc's macro only saves an import, and breaks `-pedantic` builds.
#undef lseek

#include <forkbox/linkage.h>

__BEGIN_DECLS

// Processes
pid_t fork(void);
pid_t _Fork(void);
pid_t getppid(void);

// Signals
int pause(void);

// Descriptors
int pipe(int[2]);
int pipe2(int[2], int);
int dup(int);
int dup2(int, int);
int dup3(int, int, int);

__END_DECLS
