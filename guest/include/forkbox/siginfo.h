// The part of <signal.h> that says where a signal came from.
#pragma once

#include <forkbox/abi/guest_signal_info.h>
#define si_int si_value.sival_int
#define si_ptr si_value.sival_ptr

#include <forkbox/abi/sender_code.h>

#include <forkbox/abi/child_code.h>

#include <forkbox/abi/fault_code.h>

#define POLL_IN 1
#define POLL_OUT 2
#define POLL_MSG 3
#define POLL_ERR 4
#define POLL_PRI 5
#define POLL_HUP 6
