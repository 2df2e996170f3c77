#pragma once

// Without this, wasi-libc marks getpid() as deprecated.
#define _WASI_EMULATED_GETPID 1
#include_next <unistd.h>
#undef _WASI_EMULATED_GETPID

// wasi-libc defines lseek as a macro, which only saves an import and breaks `-pedantic` builds.
#undef lseek

#include <forkbox/linkage.h>

__BEGIN_DECLS

#include <forkbox/unistd/files.h>
#include <forkbox/unistd/options.h>
#include <forkbox/unistd/process.h>
#include <forkbox/unistd/terminal.h>

__END_DECLS
