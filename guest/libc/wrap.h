#pragma once

// Starts the definition of a function that goes round wasi-libc's of the same name. The build
// renames theirs to __inner_NAME. Ours is weak, so that a program may still bring its own.
#define WRAP(type, name, parameters)                                                               \
  type __inner_##name parameters;                                                                  \
  __attribute__((weak)) type name parameters
