// Replaces wasi-libc's constants for <poll.h> with Linux's.
#pragma once

#include <forkbox/abi/poll_event.h>

#define INFTIM (-1)
