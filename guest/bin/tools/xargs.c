#include "lib/tool.h"
#include <ctype.h>
#include <fcntl.h>
#include <sys/wait.h>

enum { SOME_FAILED = 123, GAVE_UP = 124, WAS_KILLED = 125, ASKS_TO_STOP = 255 };

static const char *end_word, *placeholder;
static long long most_words = LLONG_MAX, most_lines = LLONG_MAX, room = COMMAND_ROOM;
static bool traces, prompts, insists_on_fit, skips_if_empty, has_run;
// Unless this is EOF, it is the only byte that ends a word, and quotes and backslashes are
// ordinary.
static int delimiter = EOF;

typedef struct {
  char **words;
  size_t count;
  long long bytes;
} Command;

static void add_word(Command *command, const char *word) {
  PUSH(command->words, command->count, copy_text(word));
  command->bytes += strlen(word) + 1;
}

static void read_quoted(Buffer *word, int quote) {
  for (int byte; (byte = getchar()) != quote; append_byte(word, byte))
    if (byte == EOF || byte == '\n')
      refuse("unmatched %c", quote);
}

static bool read_delimited(Buffer *word) {
  int byte;
  while ((byte = getchar()) != EOF && byte != delimiter)
    append_byte(word, byte);
  return byte != EOF || word->length > 0;
}

// Reads the next word, or returns false at the end of the input. A line that ends in a blank
// continues on the next line.
static bool read_word(Buffer *word, bool *ends_line) {
  assign(word, "", 0);
  *ends_line = true;
  if (delimiter != EOF)
    return read_delimited(word);

  int byte;
  while (isblank(byte = getchar()) || byte == '\n') {
  }
  if (byte == EOF)
    return false;
  for (; byte != EOF && byte != '\n' && (placeholder || !isblank(byte)); byte = getchar()) {
    if (byte == '"' || byte == '\'')
      read_quoted(word, byte);
    else if (byte != '\\' || (byte = getchar()) != EOF)
      append_byte(word, byte);
  }
  *ends_line = !isblank(byte);
  return !end_word || strcmp(word->bytes, end_word) != 0;
}

static bool is_approved(void) {
  FILE *terminal = fopen("/dev/tty", "re");
  if (!terminal)
    die("/dev/tty");
  fputs(" ?...", stderr);
  Buffer answer = {0};
  bool agrees = read_line(terminal, &answer) && tolower((unsigned char)*answer.bytes) == 'y';
  free(answer.bytes);
  fclose(terminal);
  return agrees;
}

static void judge(const char *name, int status, bool ran) {
  if (!ran)
    exit(WEXITSTATUS(status));
  if (WIFSIGNALED(status)) {
    object("%s: terminated by signal %d", name, WTERMSIG(status));
    exit(WAS_KILLED);
  }
  if (WEXITSTATUS(status) == ASKS_TO_STOP) {
    object("%s: exited with status %d", name, ASKS_TO_STOP);
    exit(GAVE_UP);
  }
  if (status != 0)
    exit_status = SOME_FAILED;
}

// Runs the command, and then empties it.
static void execute(Command *command) {
  for (size_t i = 0; (traces || prompts) && i < command->count; i++)
    fprintf(stderr, "%s%s", i > 0 ? " " : "", command->words[i]);
  if (traces && !prompts)
    fputc('\n', stderr);
  PUSH(command->words, command->count, NULL);
  if (!prompts || is_approved()) {
    bool ran;
    int status = run_command(command->words, true, &ran);
    judge(command->words[0], status, ran);
  }
  has_run = true;
  free_words(command->words);
  *command = (Command){0};
}

static void run_for_line(char **template, const char *line) {
  Command command = {0};
  add_word(&command, *template++);
  for (; *template; template++) {
    char *word = replace_all(*template, placeholder, line);
    add_word(&command, word);
    free(word);
  }
  if (command.bytes > room)
    refuse("the command line is too long");
  execute(&command);
}

static void start_command(Command *command, char **template) {
  while (*template)
    add_word(command, *template++);
}

static void run_in_batches(char **template, Buffer *word) {
  Command command = {0};
  long long words = 0, lines = 0;
  for (bool ends_line; read_word(word, &ends_line);) {
    long long cost = strlen(word->bytes) + 1;
    bool must_fit = insists_on_fit && (most_words < LLONG_MAX || most_lines < LLONG_MAX);
    if (words > 0 && command.bytes + cost > room && !must_fit) {
      execute(&command);
      words = lines = 0;
    }
    if (words == 0)
      start_command(&command, template);
    add_word(&command, word->bytes);
    if (command.bytes > room)
      refuse("the command line is too long");
    lines += ends_line;
    if (++words == most_words || lines == most_lines) {
      execute(&command);
      words = lines = 0;
    }
  }
  if (words == 0 && !has_run && !skips_if_empty)
    start_command(&command, template);
  if (command.count > 0)
    execute(&command);
}

static long long parse_positive(const char *text) {
  long long count = parse_count(text);
  if (count == 0)
    refuse("invalid number '%s'", text);
  return count;
}

static void take_option(int option) {
  traces |= option == 't';
  prompts |= option == 'p';
  insists_on_fit |= option == 'x' || option == 'L';
  skips_if_empty |= option == 'r';
  if (option == '0')
    delimiter = '\0';
  if (option == 'd')
    delimiter = (unsigned char)(*optarg == '\\' && optarg[1] ? escaped_byte(optarg[1]) : *optarg);
  if (option == 'E')
    end_word = *optarg ? optarg : NULL;
  if (option == 's' && (room = parse_positive(optarg)) > COMMAND_ROOM)
    room = COMMAND_ROOM;
  // -I, -L and -n exclude each other, and the last one given wins.
  if (strchr("ILn", option)) {
    placeholder = option == 'I' ? optarg : NULL;
    most_lines = option == 'L' ? parse_positive(optarg) : LLONG_MAX;
    most_words = option == 'n' ? parse_positive(optarg) : LLONG_MAX;
  }
}

static void run(void) {
  for (int option; (option = next_option());)
    take_option(option);
  if (placeholder && !*placeholder)
    show_usage();
  char *echo[] = {"echo", NULL};
  char **template = operands(0, ANY_NUMBER);
  if (!*template)
    template = echo;

  Buffer word = {0};
  if (!placeholder)
    run_in_batches(template, &word);
  for (bool ends_line; placeholder && read_word(&word, &ends_line);)
    run_for_line(template, word.bytes);
  free(word.bytes);
  close_input(stdin, "standard input");
}

const Tool xargs_tool = {
    "xargs", run, "+0d:E:I:L:n:prs:tx",
    .usage = "[-0prtx] [-d BYTE] [-E END] [-I TEXT | -L N | -n N] [-s SIZE] [COMMAND...]"};
