#pragma once

// Starts the definition of a wrapper around wasi-libc's function of the same name. The build
// renames wasi-libc's to __inner_NAME. The wrapper is weak, so that a program may still define its
// own.
#define WRAP(type, name, parameters)                                                               \
  type __inner_##name parameters;                                                                  \
  __attribute__((weak)) type name parameters
