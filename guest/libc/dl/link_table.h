// What the host puts in memory for each module.
#pragma once

#include <stddef.h>

#include <forkbox/abi/binding.h>
#include <forkbox/abi/binding_flag.h>
#include <forkbox/abi/defined_symbol.h>
#include <forkbox/abi/link_table_header.h>
