#pragma once

#include <signal.h>

// sigaction, for libc's own signals too. Returns 0 or a negated errno.
int __set_signal_action(int signal, const struct sigaction *action, struct sigaction *old);
