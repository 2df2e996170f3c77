// Replaces wasi-libc's file of this name.
#pragma once

#include <forkbox/abi/guest_signal_set.h>
