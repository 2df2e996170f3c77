#include "lib/files.h"
#include "lib/pattern.h"
#include <ctype.h>
#include <sys/param.h>

enum { NO_MATCH = 1, TROUBLE = 2 };

static Pattern **patterns;
static size_t pattern_count;
static bool inverts, whole_lines, whole_words, only_matches, numbers_lines, shows_names;
static bool hides_errors, recurses, strips_dot, has_context, has_selected;
// The option that replaces the lines with a summary: c, l, L or q.
static int summary;
static long long most_lines = LLONG_MAX, lines_before, lines_after;

typedef struct {
  const char *name;
  long long number, last_shown;
  // The latest lines that were not shown, for -B. Line N is at N % lines_before.
  Buffer *recent;
  size_t recent_count;
} Source;

static bool is_word_byte(const Buffer *line, size_t position) {
  unsigned char byte = position < line->length ? line->bytes[position] : 0;
  return isalnum(byte) || byte == '_';
}

static bool find_one(const Pattern *pattern, const Buffer *line, size_t from, regmatch_t *match) {
  for (; from <= line->length && find_match(pattern, line, from, match, 1);
       from = match->rm_so + 1) {
    if (whole_lines)
      return match->rm_so == 0 && (size_t)match->rm_eo == line->length;
    if (!whole_words ||
        (!is_word_byte(line, match->rm_so - 1) && !is_word_byte(line, match->rm_eo)))
      return true;
  }
  return false;
}

static bool matches(const Buffer *line) {
  regmatch_t match;
  for (size_t i = 0; i < pattern_count; i++)
    if (whole_lines || whole_words ? find_one(patterns[i], line, 0, &match)
                                   : find_match(patterns[i], line, 0, NULL, 0))
      return true;
  return false;
}

// The leftmost match of any pattern, and of those the longest.
static bool find_best(const Buffer *line, size_t from, regmatch_t *best) {
  bool is_found = false;
  for (size_t i = 0; i < pattern_count; i++) {
    regmatch_t match;
    if (find_one(patterns[i], line, from, &match) &&
        (!is_found || match.rm_so < best->rm_so ||
         (match.rm_so == best->rm_so && match.rm_eo > best->rm_eo))) {
      *best = match;
      is_found = true;
    }
  }
  return is_found;
}

static void show(Source *source, long long number, char mark, const char *bytes, size_t length) {
  static bool has_shown;
  if (has_context && has_shown && (!source->last_shown || number > source->last_shown + 1))
    puts("--");
  has_shown = true;
  source->last_shown = number;
  if (shows_names)
    printf("%s%c", source->name, mark);
  if (numbers_lines)
    printf("%lld%c", number, mark);
  put_line(bytes, length);
}

static void show_matches(Source *source, const Buffer *line) {
  regmatch_t match = {0};
  for (size_t from = 0; find_best(line, from, &match);) {
    size_t length = match.rm_eo - match.rm_so;
    if (length > 0)
      show(source, source->number, ':', line->bytes + match.rm_so, length);
    from = match.rm_eo + (length == 0);
  }
}

static void show_with_earlier(Source *source, const Buffer *line) {
  long long first = MAX(source->number - lines_before, source->last_shown + 1);
  for (long long number = first; number < source->number; number++) {
    const Buffer *earlier = &source->recent[number % lines_before];
    show(source, number, '-', earlier->bytes, earlier->length);
  }
  show(source, source->number, ':', line->bytes, line->length);
}

static void remember(Source *source, const Buffer *line) {
  size_t slot = source->number % lines_before;
  while (source->recent_count <= slot)
    PUSH(source->recent, source->recent_count, (Buffer){0});
  assign(&source->recent[slot], line->bytes, line->length);
}

// Returns the number of selected lines.
static long long scan(FILE *file, Source *source) {
  static Buffer line;
  long long count = 0, owed = 0;
  long long limit = summary && summary != 'c' ? MIN(most_lines, 1) : most_lines;
  while ((count < limit || owed > 0) && read_line(file, &line)) {
    strip_newline(&line);
    source->number++;
    if (count < limit && matches(&line) != inverts) {
      count++;
      if (summary)
        continue;
      (only_matches ? show_matches : show_with_earlier)(source, &line);
      owed = only_matches ? 0 : lines_after;
    } else if (owed > 0) {
      owed--;
      show(source, source->number, '-', line.bytes, line.length);
    } else if (lines_before > 0) {
      remember(source, &line);
    }
  }
  return count;
}

static void report_unreadable(const char *path) {
  if (hides_errors)
    exit_status = TROUBLE;
  else
    complain("%s", path);
}

static void search(const char *path) {
  bool is_stdin = strcmp(path, "-") == 0;
  FILE *file = is_stdin ? stdin : fopen(path, "r");
  if (!file) {
    report_unreadable(path);
    return;
  }
  Source source = {.name = is_stdin ? "(standard input)" : path + (strips_dot ? 2 : 0)};
  long long count = scan(file, &source);
  if (ferror(file))
    report_unreadable(path);
  if (!is_stdin)
    fclose(file);
  while (source.recent_count > 0)
    free(source.recent[--source.recent_count].bytes);
  free(source.recent);

  has_selected |= count > 0;
  if (summary == 'q' && count > 0)
    exit(0);
  if (summary == 'c')
    printf("%s%s%lld\n", shows_names ? source.name : "", shows_names ? ":" : "", count);
  if (summary == (count > 0 ? 'l' : 'L'))
    puts(source.name);
}

static bool search_visited(Visit *visit) {
  struct stat output;
  if (!S_ISREG(visit->status.st_mode))
    return true;
  if (!summary && fstat(STDOUT_FILENO, &output) == 0 && is_same_file(&output, &visit->status))
    object("%s: the input file is also the output", visit->path);
  else
    search(visit->path);
  return true;
}

// Compiles the patterns in `sources`, each of which ends with a newline.
static void compile_patterns(Buffer *sources, int syntax, int flags) {
  for (size_t start = 0, end = 0; end < sources->length; end++) {
    if (sources->bytes[end] != '\n')
      continue;
    sources->bytes[end] = '\0';
    const char *text = sources->bytes + start;
    PUSH(patterns, pattern_count,
         syntax == 'F' ? compile_fixed(text, flags)
                       : compile_pattern(text, flags | (syntax == 'E' ? REG_EXTENDED : 0)));
    start = end + 1;
  }
  free(sources->bytes);
}

static void take_output_option(int option) {
  inverts |= option == 'v';
  whole_lines |= option == 'x';
  whole_words |= option == 'w';
  only_matches |= option == 'o';
  numbers_lines |= option == 'n';
  hides_errors |= option == 's';
  recurses |= option == 'r';
  has_context |= strchr("ABC", option) != NULL;
  if (option == 'A' || option == 'C')
    lines_after = parse_count(optarg);
  if (option == 'B' || option == 'C')
    lines_before = parse_count(optarg);
  if (option == 'm')
    most_lines = parse_count(optarg);
  if (strchr("lLq", option) ? summary != 'q' : option == 'c' && !summary)
    summary = option;
}

static void run(void) {
  Buffer sources = {0};
  int syntax = 0, flags = 0, naming = 0;
  bool has_patterns = false;
  for (int option; (option = next_option());) {
    if (option == 'e' || option == 'f') {
      (option == 'e' ? append_line : append_file_lines)(&sources, optarg);
      has_patterns = true;
    } else if (option == 'E' || option == 'F') {
      syntax = option;
    } else if (option == 'H' || option == 'h') {
      naming = option;
    } else if (option == 'i') {
      flags = REG_ICASE;
    } else {
      take_output_option(option == 'R' ? 'r' : option);
    }
  }
  char **paths = operands(has_patterns ? 0 : 1, ANY_NUMBER);
  if (!has_patterns)
    append_line(&sources, *paths++);
  compile_patterns(&sources, syntax, flags);

  strips_dot = recurses && !*paths;
  char *implied[] = {recurses ? "." : "-", NULL};
  if (!*paths)
    paths = implied;
  bool has_several = paths[1];
  for (; *paths; paths++) {
    bool is_tree = recurses && is_directory(*paths);
    shows_names = naming ? naming == 'H' : has_several || is_tree;
    if (is_tree)
      walk(&(Walker){FOLLOW_OPERANDS, search_visited, NULL}, *paths);
    else
      search(*paths);
  }
  if (exit_status == 0 && !has_selected)
    exit_status = NO_MATCH;
}

const Tool grep_tool = {
    "grep", run, "A:aB:C:cEe:Ff:HhiLlm:noqRrsvwx",
    "[-acEFHhiLlnoqRrsvwx] [-ABCm N] [-e PATTERN | -f FILE | PATTERN] [FILE...]", TROUBLE};
