// The functions that a module exports for the host and the dynamic linker to find.
#pragma once

#include <forkbox/abi/export_names.h>

#define QUOTED(name) #name
#define NAME_OF(function) QUOTED(function)

// Starts the definition of one of them.
#define EXPORT(function) __attribute__((export_name(NAME_OF(function)))) void function
