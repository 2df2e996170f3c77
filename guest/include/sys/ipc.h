#pragma once

#include <forkbox/linkage.h>
#include <sys/types.h>

#include <forkbox/abi/ipc_status.h>

#include <forkbox/abi/ipc_key.h>

#include <forkbox/abi/ipc_flag.h>

#include <forkbox/abi/ipc_command.h>

__BEGIN_DECLS

key_t ftok(const char *, int);

__END_DECLS
