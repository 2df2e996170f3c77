// Options are found after operands too, as with glibc: the operands are moved behind them.
#include <getopt.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { END = -1, OPERAND = 1, BAD_OPTION = '?', NO_ARGUMENT = ':' };

char *optarg;
int optind = 1, opterr = 1, optopt = BAD_OPTION, optreset;

// What is left of a word such as "-abc", and which word that is.
static char *cluster;
static int cluster_index;
// The range of argv that holds the operands skipped so far.
static int passed_start, passed_end;

struct call {
  int argc;
  char **argv;
  // The option string, without a leading "+" or "-".
  const char *letters;
  const struct option *names;
  int *name_index;
};

__attribute__((format(printf, 2, 3))) static void say(const struct call *call, const char *format,
                                                      ...) {
  va_list values;
  va_start(values, format);
  if (opterr && *call->letters != ':')
    vfprintf(stderr, format, values);
  va_end(values);
}

static int missing_argument(const struct call *call) {
  return *call->letters == ':' ? NO_ARGUMENT : BAD_OPTION;
}

static void reverse(char **first, char **end) {
  for (; first < --end; first++) {
    char *word = *first;
    *first = *end;
    *end = word;
  }
}

// Moves the skipped operands after the options that have been read since. Three reversals swap the
// two ranges in place.
static void gather_operands(char **argv) {
  if (passed_end > optind)
    passed_start = passed_end = 0;
  if (passed_start < passed_end && passed_end < optind) {
    reverse(argv + passed_start, argv + passed_end);
    reverse(argv + passed_end, argv + optind);
    reverse(argv + passed_start, argv + optind);
  }
  passed_start += optind - passed_end;
  passed_end = optind;
}

static bool is_operand(const char *word) {
  return word[0] != '-' || !word[1];
}

static const char *find_letter(const struct call *call, char letter) {
  return letter == ':' ? NULL : strchr(call->letters, letter);
}

static int read_letter(const struct call *call) {
  char letter = *cluster++;
  const char *known = find_letter(call, letter);
  bool takes_argument = known && known[1] == ':';
  if (takes_argument && *cluster)
    optarg = cluster;
  if (takes_argument || !*cluster) {
    cluster = NULL;
    optind++;
  }
  if (!known) {
    say(call, "%s: invalid option -- '%c'\n", *call->argv, letter);
    optopt = letter;
    return BAD_OPTION;
  }
  if (takes_argument && !optarg && known[2] != ':') {
    if (optind >= call->argc) {
      say(call, "%s: option requires an argument -- '%c'\n", *call->argv, letter);
      optopt = letter;
      return missing_argument(call);
    }
    optarg = call->argv[optind++];
  }
  return letter;
}

// The option that `text` names or abbreviates, or NULL.
static const struct option *find_name(const struct call *call, const char *text,
                                      bool *is_ambiguous) {
  size_t length = strcspn(text, "=");
  const struct option *first = NULL;
  *is_ambiguous = false;
  for (const struct option *each = call->names; each->name; each++) {
    if (strncmp(each->name, text, length) != 0)
      continue;
    if (!each->name[length]) {
      *is_ambiguous = false;
      return each;
    }
    if (!first)
      first = each;
    *is_ambiguous |=
        each->has_arg != first->has_arg || each->flag != first->flag || each->val != first->val;
  }
  return first;
}

static int refuse_name(const struct call *call, const char *dashes, const char *text,
                       bool is_ambiguous) {
  if (is_ambiguous) {
    say(call, "%s: option '%s%s' is ambiguous; possibilities:", *call->argv, dashes, text);
    for (const struct option *each = call->names; each->name; each++)
      if (strncmp(each->name, text, strcspn(text, "=")) == 0)
        say(call, " '%s%s'", dashes, each->name);
    say(call, "\n");
  } else {
    say(call, "%s: unrecognized option '%s%s'\n", *call->argv, dashes, text);
  }
  optopt = 0;
  return BAD_OPTION;
}

static int read_name(const struct call *call, const char *dashes) {
  char *text = call->argv[optind++] + strlen(dashes), *equals = strchr(text, '=');
  bool is_ambiguous;
  const struct option *option = find_name(call, text, &is_ambiguous);
  if (!option || is_ambiguous)
    return refuse_name(call, dashes, text, is_ambiguous);

  bool takes_next = !equals && option->has_arg == required_argument;
  if (equals ? option->has_arg == no_argument : takes_next && optind >= call->argc) {
    say(call, "%s: option '%s%s' %s an argument\n", *call->argv, dashes, option->name,
        equals ? "doesn't allow" : "requires");
    optopt = option->val;
    return equals ? BAD_OPTION : missing_argument(call);
  }
  optarg = equals ? equals + 1 : takes_next ? call->argv[optind++] : NULL;
  if (call->name_index)
    *call->name_index = option - call->names;
  if (!option->flag)
    return option->val;
  *option->flag = option->val;
  return 0;
}

// For getopt_long_only: whether a word with one dash is a long option, rather than short ones.
static bool is_name(const struct call *call, const char *text) {
  bool is_ambiguous;
  return !find_letter(call, *text) || (text[1] && find_name(call, text, &is_ambiguous));
}

static int next_option(struct call call, bool allows_one_dash) {
  optarg = NULL;
  if (optind == 0 || optreset) {
    optind += optind == 0;
    optreset = passed_start = passed_end = 0;
    cluster = NULL;
  }
  char order = *call.letters;
  call.letters += order == '+' || order == '-';
  if (cluster && cluster_index == optind)
    return read_letter(&call);
  cluster = NULL;
  if (optind > call.argc)
    return END;

  gather_operands(call.argv);
  if (order != '+' && order != '-' && !getenv("POSIXLY_CORRECT"))
    while (optind < call.argc && is_operand(call.argv[optind]))
      passed_end = ++optind;

  char *word = optind < call.argc ? call.argv[optind] : NULL;
  if (!word || strcmp(word, "--") == 0) {
    optind += word != NULL;
    gather_operands(call.argv);
    optind = passed_start;
    passed_start = passed_end = 0;
    return END;
  }
  if (is_operand(word)) {
    if (order != '-')
      return END;
    optarg = call.argv[optind++];
    return OPERAND;
  }
  if (call.names && word[1] == '-')
    return read_name(&call, "--");
  if (call.names && allows_one_dash && is_name(&call, word + 1))
    return read_name(&call, "-");
  cluster = word + 1;
  cluster_index = optind;
  return read_letter(&call);
}

int getopt(int argc, char *const argv[], const char *letters) {
  return next_option((struct call){argc, (char **)argv, letters, NULL, NULL}, false);
}

int getopt_long(int argc, char *const *argv, const char *letters, const struct option *names,
                int *name_index) {
  return next_option((struct call){argc, (char **)argv, letters, names, name_index}, false);
}

int getopt_long_only(int argc, char *const *argv, const char *letters, const struct option *names,
                     int *name_index) {
  return next_option((struct call){argc, (char **)argv, letters, names, name_index}, true);
}
