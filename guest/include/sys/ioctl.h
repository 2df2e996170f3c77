// The requests have Linux's numbers.
#pragma once

#include <forkbox/linkage.h>
#include <sys/ttydefaults.h>

#define __NEED_struct_winsize
#include <bits/alltypes.h>

// Any file
#include <forkbox/abi/file_request.h>

// Terminals
#include <forkbox/abi/terminal_request.h>
#define TIOCINQ FIONREAD

// A pty's master
#include <forkbox/abi/master_request.h>

__BEGIN_DECLS

int ioctl(int, unsigned long, ...);

__END_DECLS
