// Clang names main after its parameters: __main_void for none, __main_argc_argv for two, and main
// for three. The start-up code calls __main_void. libc defines each of the first two as a call of
// the next. Each has an archive member of its own, so it is linked only if the program lacks that
// name.
#pragma once

extern int __argc;
extern char **__argv;

int __main_void(void);
int __main_argc_argv(int argc, char **argv);
