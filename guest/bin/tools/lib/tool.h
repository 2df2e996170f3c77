// What every tool has: a description, options, and a way to fail.
#pragma once

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define FORMATTED __attribute__((format(printf, 1, 2)))

typedef struct {
  const char *name;
  void (*run)(void);
  // The option letters, as for getopt. With a leading "+", options end at the first operand.
  const char *options;
  const char *usage;
  // The exit status for an error, where that is not 1.
  int failure;
} Tool;

extern const Tool *tool;
// The tool's argv.
extern char **arguments;
// The status with which the program exits when `run` returns.
extern int exit_status;

// errors.c. Each prints a line on stderr, and sets exit_status to the tool's failure status.
// `complain` and `die` add the reason from errno. `die`, `refuse` and `show_usage` then exit.
FORMATTED void complain(const char *format, ...);
FORMATTED void object(const char *format, ...);
FORMATTED _Noreturn void die(const char *format, ...);
FORMATTED _Noreturn void refuse(const char *format, ...);
_Noreturn void show_usage(void);
// Asks on stderr, and reads the answer from stdin.
FORMATTED bool confirm(const char *format, ...);

// options.c
enum { ANY_NUMBER = INT_MAX };
// The next option's letter, or 0. Its argument is in `optarg`.
int next_option(void);
// Returns the operands, ending with NULL. Exits with the usage message unless their number is
// between `least` and `most`.
char **operands(int least, int most);
// The operands, or "-" if there are none.
char **input_operands(void);
int count_words(char *const *words);
// A decimal number without a sign.
long long parse_count(const char *text);
// Makes a first argument such as -5 mean -n 5.
void accept_bare_count(void);

// memory.c. These end the program if memory is short.
void *allocate(size_t size);
void *resize(void *array, size_t count, size_t item_size);
char *copy_text(const char *text);
FORMATTED char *format_text(const char *format, ...);
char *replace_all(const char *text, const char *old, const char *new);
// Frees an array of strings that ends with NULL. `words` itself may be NULL.
void free_words(char **words);
void *make_room(void *array, size_t count, size_t item_size);

// Appends an item to an array. The array must start as NULL, and grow only through PUSH.
#define PUSH(array, count, ...)                                                                    \
  ((array) = make_room(array, count, sizeof *(array)), (array)[count] = (__VA_ARGS__), (count)++)

// A growable array of arbitrary bytes. Once something has been appended, a NUL follows them.
typedef struct {
  char *bytes;
  size_t length, capacity;
} Buffer;

void append(Buffer *buffer, const void *bytes, size_t length);
void append_byte(Buffer *buffer, char byte);
void assign(Buffer *buffer, const void *bytes, size_t length);

// streams.c
// Opens a file, or returns stdin for "-". Returns NULL after printing an error.
FILE *open_input(const char *path);
// Finishes with an input file, and prints an error if reading it has failed.
void close_input(FILE *file, const char *path);
// Reads a line, including its newline if it has one. Returns false at the end of the file.
bool read_line(FILE *file, Buffer *line);
void append_rest(Buffer *buffer, FILE *file);
// These collect the arguments of -e and -f in grep and sed. Both leave `lines` ending with a
// newline. An unreadable file ends the program.
void append_line(Buffer *lines, const char *text);
void append_file_lines(Buffer *lines, const char *path);
// Removes the newline at the end of a line. Returns whether there was one.
bool strip_newline(Buffer *line);
// Writes to stdout, and ends the program if that has failed, now or earlier.
void put_bytes(const void *bytes, size_t length);
void put_line(const void *bytes, size_t length);
void flush_stdout(void);
bool write_all(int fd, const char *bytes, size_t length);
// Copies until the end of `from`. Returns false after printing an error.
bool copy_stream(int from, const char *from_name, int to, const char *to_name);
// The heading by which head and tail tell files apart.
void put_file_heading(const char *path);
// Returns the offset at which the last `count` lines, or bytes, begin.
size_t start_of_last(const Buffer *text, long long count, bool counts_bytes);

enum { CHUNK_SIZE = 16 << 10 };

// escapes.c. These convert between an escape's letter and its byte, such as 'n' and '\n'. Each
// returns 0 if there is no such escape.
char escaped_byte(char letter);
char escape_letter(char byte);

// commands.c
enum { CANNOT_RUN = 126, NOT_FOUND = 127 };
// Execs a command, searching PATH. On failure, prints why and exits with CANNOT_RUN or NOT_FOUND.
_Noreturn void become_command(char **words);
// Runs a command in a child, and returns its wait status. If `ran` is not NULL, it is set to
// whether exec succeeded.
int run_command(char **words, bool hides_stdin, bool *ran);
// The most bytes that the words of one command may take, with their NULs. This leaves most of
// ARG_MAX to the environment.
enum { COMMAND_ROOM = 128 << 10 };

// accounts.c. These return the name for an id, or its number as text if it has no name. The next
// call overwrites the result.
const char *user_name(uid_t uid);
const char *group_name(gid_t gid);
// These accept a name or a number.
uid_t parse_user(const char *text);
gid_t parse_group(const char *text);
