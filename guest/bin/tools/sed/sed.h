// parse.c turns the script into commands, and execute.c runs them on the lines from input.c.
#pragma once

#include "../lib/pattern.h"

// The exit status if an input file is missing.
enum { UNREADABLE = 2 };

typedef enum { NO_ADDRESS, AT_LINE, AT_LAST_LINE, AT_MATCH, LINES_LATER } AddressKind;

typedef struct {
  AddressKind kind;
  long long number;
  // Here and in a substitution, NULL stands for the pattern that was used last.
  const Pattern *pattern;
} Address;

typedef struct {
  FILE *file;
  const char *name;
  // The last line written had no newline, so one must be added before any further output.
  bool owes_newline;
} Output;

typedef struct {
  const Pattern *pattern;
  // May contain & and \1 to \9. Any other byte after a backslash stands for itself.
  Buffer replacement;
  long long occurrence;
  bool is_global, prints;
} Substitution;

typedef struct {
  char name;
  Address first, last;
  bool is_negated;
  // True from the line where `first` matches until `last` matches.
  bool is_in_range;
  long long range_start;

  // The text of a, c and i, the path of r, a label, or the 256 bytes into which y translates.
  Buffer text;
  // The command that b and t go to, or the } of a {.
  size_t target;
  // For q and Q.
  int status;
  Output *output;
  Substitution substitution;
} Command;

typedef struct {
  Command *commands;
  size_t count;
} Script;

typedef struct {
  Buffer text;
  bool has_newline;
} Space;

// parse.c
Script parse_script(const char *text, int regex_flags);

// input.c
extern long long line_number;
void start_input(char **paths);
bool read_next_line(Space *line);
bool is_last_line(void);

// output.c
extern Output standard_output;
// Where the edited text goes.
extern Output *main_output;
// Opens a file for the w command. Repeated calls with one path return the same Output.
Output *open_output(const char *path);
void emit(Output *output, const char *bytes, size_t length, bool has_newline);
// Writes bytes as they are, without ending a line.
void emit_raw(Output *output, const char *bytes, size_t length);
void emit_visibly(Output *output, const Buffer *text);

// substitute.c
bool match_space(const Pattern *pattern, const Buffer *text);
// Returns whether it has replaced anything.
bool substitute(const Substitution *substitution, Buffer *text);

// execute.c. Returns false if the script has quit.
bool execute(Script *script, bool is_quiet);
