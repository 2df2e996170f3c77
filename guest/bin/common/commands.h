// The commands that are both programs and built-ins of the shell. They write through stdio and
// flush it, return their status instead of exiting, and keep no state between calls.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// The program echo, which takes -n, -e and -E.
int echo_main(int argc, char **argv);
// The shell's echo, which takes only -n and always interprets backslashes, as XSI asks.
int xsi_echo_main(int argc, char **argv);
int printf_main(int argc, char **argv);
// Acts as `[`, and so expects a closing `]`, when it is run under that name.
int test_main(int argc, char **argv);
int kill_main(int argc, char **argv);

// The number of a signal given as "INT", "sigint" or "2", or -1. "EXIT" is 0.
int signal_number(const char *text);
// The name of a signal without "SIG", or NULL. It lasts until the next call.
const char *signal_name(int number);

// Flushes stdout. Returns `status`, or 1 after a message if some output was lost.
int flush_output(const char *command, int status);

// How an octal escape is written: \ddd in a format, and also \0ddd in an argument.
enum escape_style { ESCAPE_FORMAT, ESCAPE_ARGUMENT };
// What \c stands for: the end of all output.
enum { ESCAPE_STOP = -1 };

// Decodes the escape whose backslash is just before *text, and moves *text past it. Returns the
// byte, or ESCAPE_STOP.
int decode_escape(const char **text, enum escape_style style);
