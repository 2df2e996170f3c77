// With up to four arguments, POSIX fixes the meaning by their number. Longer expressions are parsed
// by operator precedence.
#include "commands.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_NESTING = 200, STATUS_MALFORMED = 2 };

struct expression {
  const char *command;
  char **next, **end;
  int nesting;
  bool malformed;
};

static bool reject(struct expression *e, const char *subject, const char *problem) {
  if (!e->malformed)
    fprintf(stderr, "%s: %s: %s\n", e->command, subject, problem);
  e->malformed = true;
  return false;
}

static bool is(const char *word, const char *text) {
  return strcmp(word, text) == 0;
}

static intmax_t integer(struct expression *e, const char *text) {
  char *end;
  errno = 0;
  intmax_t value = strtoimax(text, &end, 10);
  if (end == text || errno || end[strspn(end, " \t\n")])
    reject(e, text, "expected an integer");
  return value;
}

static bool is_unary(const char *word) {
  return word[0] == '-' && word[1] && !word[2] && strchr("bcdefghknprstuwxzGLOS", word[1]);
}

static bool file_test(char letter, const char *path) {
  struct stat file;
  if (letter == 'h' || letter == 'L')
    return lstat(path, &file) == 0 && S_ISLNK(file.st_mode);
  if (stat(path, &file) != 0)
    return false;
  switch (letter) {
  case 'b':
    return S_ISBLK(file.st_mode);
  case 'c':
    return S_ISCHR(file.st_mode);
  case 'd':
    return S_ISDIR(file.st_mode);
  case 'f':
    return S_ISREG(file.st_mode);
  case 'p':
    return S_ISFIFO(file.st_mode);
  case 'S':
    return S_ISSOCK(file.st_mode);
  case 'g':
    return file.st_mode & S_ISGID;
  case 'u':
    return file.st_mode & S_ISUID;
  case 'k':
    return file.st_mode & S_ISVTX;
  case 's':
    return file.st_size > 0;
  case 'O':
    return file.st_uid == geteuid();
  case 'G':
    return file.st_gid == getegid();
  default:
    return true;
  }
}

static bool unary(struct expression *e, char letter, const char *operand) {
  switch (letter) {
  case 'n':
    return *operand;
  case 'z':
    return !*operand;
  case 't': {
    intmax_t fd = integer(e, operand);
    return fd >= 0 && fd <= INT_MAX && isatty((int)fd);
  }
  case 'r':
    return faccessat(AT_FDCWD, operand, R_OK, AT_EACCESS) == 0;
  case 'w':
    return faccessat(AT_FDCWD, operand, W_OK, AT_EACCESS) == 0;
  case 'x':
    return faccessat(AT_FDCWD, operand, X_OK, AT_EACCESS) == 0;
  default:
    return file_test(letter, operand);
  }
}

enum operands { STRINGS, INTEGERS, AGES, IDENTITIES };
enum order { LESS = 1, EQUAL = 2, GREATER = 4 };

static const struct comparison {
  char name[4];
  enum operands operands;
  int true_for;
} comparisons[] = {
    {"=", STRINGS, EQUAL},
    {"!=", STRINGS, LESS | GREATER},
    {"==", STRINGS, EQUAL},
    {"<", STRINGS, LESS},
    {">", STRINGS, GREATER},
    {"-eq", INTEGERS, EQUAL},
    {"-ne", INTEGERS, LESS | GREATER},
    {"-lt", INTEGERS, LESS},
    {"-le", INTEGERS, LESS | EQUAL},
    {"-gt", INTEGERS, GREATER},
    {"-ge", INTEGERS, GREATER | EQUAL},
    {"-nt", AGES, GREATER},
    {"-ot", AGES, LESS},
    {"-ef", IDENTITIES, EQUAL},
};

static const struct comparison *find_comparison(const char *word) {
  for (size_t i = 0; i < sizeof comparisons / sizeof *comparisons; i++) {
    if (is(word, comparisons[i].name))
      return &comparisons[i];
  }
  return NULL;
}

static enum order order_of(intmax_t a, intmax_t b) {
  return a < b ? LESS : a > b ? GREATER : EQUAL;
}

static enum order compare(struct expression *e, enum operands operands, char *left, char *right) {
  if (operands == STRINGS)
    return order_of(strcmp(left, right), 0);
  if (operands == INTEGERS) {
    intmax_t first = integer(e, left);
    return order_of(first, integer(e, right));
  }
  struct stat a, b;
  bool has_a = stat(left, &a) == 0, has_b = stat(right, &b) == 0;
  if (operands == IDENTITIES)
    return has_a && has_b && a.st_dev == b.st_dev && a.st_ino == b.st_ino ? EQUAL : LESS;
  if (!has_a || !has_b)
    return order_of(has_a, has_b);
  if (a.st_mtim.tv_sec != b.st_mtim.tv_sec)
    return order_of(a.st_mtim.tv_sec, b.st_mtim.tv_sec);
  return order_of(a.st_mtim.tv_nsec, b.st_mtim.tv_nsec);
}

static bool take(struct expression *e, const char *word) {
  if (e->next == e->end || !is(*e->next, word))
    return false;
  e->next++;
  return true;
}

static bool disjunction(struct expression *e);

static bool primary(struct expression *e) {
  char **words = e->next;
  int count = e->end - words;
  if (count == 0)
    return reject(e, words[-1], "expected an argument after it");
  const struct comparison *comparison = count >= 3 ? find_comparison(words[1]) : NULL;
  if (comparison) {
    e->next += 3;
    return compare(e, comparison->operands, words[0], words[2]) & comparison->true_for;
  }
  if (count >= 2 && is_unary(words[0])) {
    e->next += 2;
    return unary(e, words[0][1], words[1]);
  }
  e->next++;
  if (count == 1 || !(is(words[0], "!") || is(words[0], "(")))
    return *words[0];

  if (e->nesting == MAX_NESTING)
    return reject(e, words[0], "nested too deeply");
  e->nesting++;
  bool value = is(words[0], "!") ? !primary(e) : disjunction(e);
  e->nesting--;
  if (is(words[0], "(") && !take(e, ")"))
    return reject(e, "(", "expected a closing parenthesis");
  return value;
}

static bool conjunction(struct expression *e) {
  bool value = primary(e);
  while (!e->malformed && take(e, "-a"))
    value &= primary(e);
  return value;
}

static bool disjunction(struct expression *e) {
  bool value = conjunction(e);
  while (!e->malformed && take(e, "-o"))
    value |= conjunction(e);
  return value;
}

static bool evaluate(struct expression *e) {
  char **words = e->next;
  int count = e->end - words;
  if (count <= 1)
    return count == 1 && *words[0];
  if (count == 3 && is(words[1], "-a"))
    return *words[0] && *words[2];
  if (count == 3 && is(words[1], "-o"))
    return *words[0] || *words[2];
  if (count <= 4 && !(count == 3 && find_comparison(words[1]))) {
    if (take(e, "!"))
      return !evaluate(e);
    if (count >= 3 && is(e->end[-1], ")") && take(e, "(")) {
      e->end--;
      return evaluate(e);
    }
  }
  bool value = disjunction(e);
  return e->next == e->end ? value : reject(e, *e->next, "unexpected argument");
}

int test_main(int argc, char **argv) {
  const char *slash = strrchr(argv[0], '/');
  struct expression e = {
      .command = slash ? slash + 1 : argv[0], .next = argv + 1, .end = argv + argc};
  if (is(e.command, "[")) {
    if (!is(e.end[-1], "]")) {
      fputs("[: missing ]\n", stderr);
      return STATUS_MALFORMED;
    }
    e.end--;
  }
  bool value = evaluate(&e);
  return e.malformed ? STATUS_MALFORMED : !value;
}
