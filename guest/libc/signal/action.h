#pragma once

#include <signal.h>

// Like sigaction, but also accepts the signals that libc reserves. Returns 0 or a negated errno.
int __set_signal_action(int signal, const struct sigaction *action, struct sigaction *old);
