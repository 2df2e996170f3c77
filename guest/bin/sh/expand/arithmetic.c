// Arithmetic expansion, $((…)). It has C's operators on 64-bit integers, which wrap on overflow. An
// expression is evaluated as it is parsed.
#include "expand/expand.h"

#include <ctype.h>
#include <inttypes.h>

#define SPACE " \t\n"

struct calculation {
  const char *text, *next;
};

enum operation {
  OR_ELSE,
  AND_THEN,
  SHIFT_LEFT,
  SHIFT_RIGHT,
  AT_MOST,
  AT_LEAST,
  SAME,
  DIFFERENT,
  BELOW,
  ABOVE,
  BIT_OR,
  BIT_XOR,
  BIT_AND,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  REMAINDER,
  NO_OPERATION,
};

// The first match wins, so a longer operator must come before its prefix: "<<" before "<".
static const struct {
  char symbol[3];
  char precedence;
  bool can_assign;
} operations[] = {
    [OR_ELSE] = {"||", 1, false},    [AND_THEN] = {"&&", 2, false},  [SHIFT_LEFT] = {"<<", 8, true},
    [SHIFT_RIGHT] = {">>", 8, true}, [AT_MOST] = {"<=", 7, false},   [AT_LEAST] = {">=", 7, false},
    [SAME] = {"==", 6, false},       [DIFFERENT] = {"!=", 6, false}, [BELOW] = {"<", 7, false},
    [ABOVE] = {">", 7, false},       [BIT_OR] = {"|", 3, true},      [BIT_XOR] = {"^", 4, true},
    [BIT_AND] = {"&", 5, true},      [ADD] = {"+", 9, true},         [SUBTRACT] = {"-", 9, true},
    [MULTIPLY] = {"*", 10, true},    [DIVIDE] = {"/", 10, true},     [REMAINDER] = {"%", 10, true},
};

static _Noreturn void reject(const struct calculation *c, const char *problem) {
  fail("$((%.80s)): %s", c->text, problem);
}

static bool take_symbol(struct calculation *c, char symbol) {
  c->next += strspn(c->next, SPACE);
  return *c->next == symbol && c->next++;
}

// Moves *text past the operator that it starts with, if any.
static enum operation read_operation(const char **text) {
  *text += strspn(*text, SPACE);
  for (enum operation operation = 0; **text && operation < NO_OPERATION; operation++) {
    const char *symbol = operations[operation].symbol;
    if (symbol[0] == (*text)[0] && (!symbol[1] || symbol[1] == (*text)[1])) {
      *text += symbol[1] ? 2 : 1;
      return operation;
    }
  }
  return NO_OPERATION;
}

static intmax_t apply(const struct calculation *c, enum operation operation, intmax_t a,
                      intmax_t b) {
  enum { SHIFT_MASK = 63 };
  uintmax_t wrapping = a;
  switch (operation) {
  case OR_ELSE:
    return a || b;
  case AND_THEN:
    return a && b;
  case SHIFT_LEFT:
    return wrapping << (b & SHIFT_MASK);
  case SHIFT_RIGHT:
    return a >> (b & SHIFT_MASK);
  case AT_MOST:
    return a <= b;
  case AT_LEAST:
    return a >= b;
  case SAME:
    return a == b;
  case DIFFERENT:
    return a != b;
  case BELOW:
    return a < b;
  case ABOVE:
    return a > b;
  case BIT_OR:
    return a | b;
  case BIT_XOR:
    return a ^ b;
  case BIT_AND:
    return a & b;
  case ADD:
    return wrapping + b;
  case SUBTRACT:
    return wrapping - b;
  case MULTIPLY:
    return wrapping * b;
  default:
    if (b == 0)
      reject(c, "division by zero");
    if (b == -1) // INTMAX_MIN / -1 overflows, and would trap.
      return operation == DIVIDE ? -wrapping : 0;
    return operation == DIVIDE ? a / b : a % b;
  }
}

static intmax_t number_in(const struct calculation *c, const char *name) {
  const char *text = variable_get(name);
  if (!text && options[OPTION_NOUNSET])
    fail("%s: parameter not set", name);
  if (!text)
    return 0;
  char *end;
  intmax_t value = strtoimax(text, &end, 0);
  if (end[strspn(end, SPACE)])
    reject(c, scratch_format("%s is \"%s\", which is not a number", name, text));
  return value;
}

// In the functions below, `live` is false inside an operand that &&, || or ?: skips. Such an
// operand is parsed, but has no effect.
static intmax_t assignment(struct calculation *c, bool live);

static intmax_t primary(struct calculation *c, bool live) {
  if (take_symbol(c, '(')) {
    intmax_t value = assignment(c, live);
    if (!take_symbol(c, ')'))
      reject(c, "expected )");
    return value;
  }
  if (isdigit((unsigned char)*c->next)) {
    char *end;
    intmax_t value = strtoimax(c->next, &end, 0);
    c->next = end;
    return value;
  }
  size_t length = name_length(c->next);
  if (length == 0)
    reject(c, "expected a number or a variable");
  c->next += length;
  return live ? number_in(c, scratch_copy(c->next - length, length)) : 0;
}

static intmax_t unary(struct calculation *c, bool live) {
  c->next += strspn(c->next, SPACE);
  if (!is_one_of(*c->next, "+-~!"))
    return primary(c, live);
  char symbol = *c->next++;
  descend();
  uintmax_t value = unary(c, live);
  ascend();
  return symbol == '+' ? value : symbol == '-' ? -value : symbol == '~' ? ~value : !value;
}

// Parses and evaluates an expression whose operators all bind more tightly than `precedence`.
static intmax_t binary(struct calculation *c, int precedence, bool live) {
  intmax_t left = unary(c, live);
  for (;;) {
    const char *after = c->next;
    enum operation operation = read_operation(&after);
    if (operation == NO_OPERATION || operations[operation].precedence <= precedence)
      return left;
    c->next = after;
    bool is_decided = (operation == OR_ELSE && left) || (operation == AND_THEN && !left);
    intmax_t right = binary(c, operations[operation].precedence, live && !is_decided);
    left = live ? apply(c, operation, left, right) : 0;
  }
}

static intmax_t conditional(struct calculation *c, bool live) {
  intmax_t condition = binary(c, 0, live);
  if (!take_symbol(c, '?'))
    return condition;
  intmax_t if_true = assignment(c, live && condition);
  if (!take_symbol(c, ':'))
    reject(c, "expected :");
  intmax_t if_false = assignment(c, live && !condition);
  return condition ? if_true : if_false;
}

static intmax_t assignment(struct calculation *c, bool live) {
  const char *start = c->next + strspn(c->next, SPACE);
  size_t length = name_length(start);
  const char *after = start + length;
  enum operation operation = length > 0 ? read_operation(&after) : NO_OPERATION;
  bool assigns = length > 0 && *after == '=' &&
                 (operation == NO_OPERATION || operations[operation].can_assign);
  if (assigns)
    c->next = after + 1;
  descend();
  intmax_t value = assigns ? assignment(c, live) : conditional(c, live);
  ascend();
  if (assigns && live) {
    const char *name = scratch_copy(start, length);
    if (operation != NO_OPERATION)
      value = apply(c, operation, number_in(c, name), value);
    variable_assign(name, format_integer(value));
  }
  return value;
}

intmax_t evaluate_arithmetic(const char *expression) {
  struct calculation c = {expression, expression};
  intmax_t value = assignment(&c, true);
  if (!take_symbol(&c, '\0'))
    reject(&c, "expected an operator");
  return value;
}
