// Clang names main after its parameters: __main_void for none, __main_argc_argv for two, and main
// for three. Start-up calls the first. Each that the program lacks comes from libc, in an archive
// member of its own, and calls the next.
#pragma once

extern int __argc;
extern char **__argv;

int __main_void(void);
int __main_argc_argv(int argc, char **argv);
