// cc, c++, ar and ranlib are one program, which acts according to the name that it is run under.
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct bytes {
  char *data;
  size_t length;
};

int cc_main(int argc, char **argv);
int ar_main(int argc, char **argv);
int ranlib_main(int argc, char **argv);

// Prints the program's name and the message, and exits with 1.
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

void append(struct bytes *to, const void *data, size_t length);

// These return 0 or an errno. `to` starts empty, and the caller frees its data.
int read_to_end(int fd, struct bytes *to, size_t limit);
int read_file(const char *path, struct bytes *to, size_t limit);
int write_all(int fd, const void *data, size_t length);
int write_file(const char *path, struct bytes contents, unsigned mode);
