// Replaces wasi-libc's layout with Linux's.
#pragma once

#include <__struct_in_addr.h>
#include <__typedef_in_port_t.h>
#include <__typedef_sa_family_t.h>

#include <forkbox/abi/inet_address.h>
