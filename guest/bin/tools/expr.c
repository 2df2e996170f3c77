// Every value is a string, which lives until the program ends.
#include "lib/pattern.h"

enum { IS_NULL = 1, INVALID = 2 };

typedef enum { OR, AND, COMPARISON, SUM, PRODUCT, MATCH, PRIMARY } Level;

static const struct {
  char text[3];
  char level;
} OPERATORS[] = {
    {"|", OR},         {"&", AND},         {"=", COMPARISON}, {"!=", COMPARISON},
    {"<", COMPARISON}, {"<=", COMPARISON}, {">", COMPARISON}, {">=", COMPARISON},
    {"+", SUM},        {"-", SUM},         {"*", PRODUCT},    {"/", PRODUCT},
    {"%", PRODUCT},    {":", MATCH},
};

static char **next;

static bool is_integer(const char *value) {
  value += *value == '-';
  return *value && !value[strspn(value, "0123456789")];
}

static long long to_integer(const char *value) {
  if (!is_integer(value))
    refuse("'%s' is not an integer", value);
  errno = 0;
  long long number = strtoll(value, NULL, 10);
  if (errno)
    die("%s", value);
  return number;
}

static bool is_null(const char *value) {
  return !*value || (is_integer(value) && !strpbrk(value, "123456789"));
}

static const char *compare(const char *left, const char *relation, const char *right) {
  int order = strcmp(left, right);
  if (is_integer(left) && is_integer(right))
    order = (to_integer(left) > to_integer(right)) - (to_integer(left) < to_integer(right));
  bool holds = *relation == '!' ? order != 0
                                : strchr(relation, order < 0   ? '<'
                                                   : order > 0 ? '>'
                                                               : '=') != NULL;
  return holds ? "1" : "0";
}

static const char *calculate(long long a, char operation, long long b) {
  long long result = 0;
  bool overflows = false;
  if (operation == '+')
    overflows = __builtin_add_overflow(a, b, &result);
  else if (operation == '-')
    overflows = __builtin_sub_overflow(a, b, &result);
  else if (operation == '*')
    overflows = __builtin_mul_overflow(a, b, &result);
  else if (b == 0)
    refuse("division by zero");
  else if (b == -1)
    overflows = operation == '/' && __builtin_sub_overflow(0, a, &result);
  else
    result = operation == '/' ? a / b : a % b;
  if (overflows)
    refuse("the result is too large");
  return format_text("%lld", result);
}

static const char *match(const char *text, const char *source) {
  const Pattern *pattern = compile_pattern(source, 0);
  Buffer subject = {.bytes = (char *)text, .length = strlen(text)};
  regmatch_t groups[2];
  bool matches = find_match(pattern, &subject, 0, groups, 2) && groups[0].rm_so == 0;
  if (count_groups(pattern) == 0)
    return format_text("%d", matches ? (int)groups[0].rm_eo : 0);
  if (!matches || groups[1].rm_so < 0)
    return "";
  return format_text("%.*s", (int)(groups[1].rm_eo - groups[1].rm_so), text + groups[1].rm_so);
}

static const char *apply(Level level, const char *left, const char *operation, const char *right) {
  switch (level) {
  case OR:
    return !is_null(left) ? left : !is_null(right) ? right : "0";
  case AND:
    return is_null(left) || is_null(right) ? "0" : left;
  case COMPARISON:
    return compare(left, operation, right);
  case MATCH:
    return match(left, right);
  default:
    return calculate(to_integer(left), *operation, to_integer(right));
  }
}

static bool is_at_operator(Level level) {
  for (size_t i = 0; *next && i < COUNT_OF(OPERATORS); i++)
    if (strcmp(*next, OPERATORS[i].text) == 0)
      return (Level)OPERATORS[i].level == level;
  return false;
}

// Evaluates an expression at one level of precedence. If `needed` is false, the expression is only
// parsed, so that an error such as division by zero is not reported.
static const char *evaluate(Level level, bool needed) {
  if (level == PRIMARY) {
    if (!*next)
      refuse("syntax error: an operand is missing");
    const char *word = *next++;
    if (strcmp(word, "length") == 0 && *next && !is_at_operator(COMPARISON) &&
        !is_at_operator(MATCH))
      return format_text("%zu", strlen(evaluate(PRIMARY, needed)));
    if (strcmp(word, "(") != 0)
      return word;
    const char *value = evaluate(OR, needed);
    if (!*next || strcmp(*next++, ")") != 0)
      refuse("syntax error: ')' is missing");
    return value;
  }
  const char *value = evaluate(level + 1, needed);
  while (is_at_operator(level)) {
    const char *operation = *next++;
    bool is_settled = level == OR ? !is_null(value) : level == AND && is_null(value);
    const char *right = evaluate(level + 1, needed && !is_settled);
    if (needed)
      value = apply(level, value, operation, right);
  }
  return value;
}

static void run(void) {
  next = arguments + 1;
  if (*next && strcmp(*next, "--") == 0)
    next++;
  const char *value = evaluate(OR, true);
  if (*next)
    refuse("syntax error at '%s'", *next);
  puts(value);
  exit_status = is_null(value) ? IS_NULL : 0;
}

const Tool expr_tool = {"expr", run, .failure = INVALID};
