// Parameter expansion: $name and ${name…}.
#include "expand/expand.h"

#include <ctype.h>

static const char *join(char **values) {
  const char *separators = variable_or("IFS", DEFAULT_IFS);
  struct text joined = {0};
  for (; *values; values++) {
    text_add(&joined, *values);
    if (values[1] && *separators)
      text_add_char(&joined, *separators);
  }
  return text_string(&joined);
}

// Returns the value of a parameter, or NULL if it is not set.
static const char *value_of(const char *name) {
  if (isdigit((unsigned char)*name)) {
    int index = parse_count(name);
    if (index == 0)
      return shell.name;
    return index > 0 && index <= parameters.count ? parameters.values[index - 1] : NULL;
  }
  switch (*name) {
  case '@':
  case '*':
    return join(parameters.values);
  case '#':
    return format_integer(parameters.count);
  case '?':
    return format_integer(shell.status);
  case '$':
    return format_integer(shell.pid);
  case '!':
    return shell.last_started ? format_integer(shell.last_started) : NULL;
  case '-':
    return option_letters();
  default:
    return variable_get(name);
  }
}

static const char *required_value_of(const char *name) {
  const char *value = value_of(name);
  if (!value && options[OPTION_NOUNSET])
    fail("%s: parameter not set", name);
  return value ? value : "";
}

// `value` without the prefix or suffix that matches.
static const char *trim(const char *value, const char *pattern, const struct part *part) {
  size_t length = strlen(value);
  bool is_prefix = part->modifier == MODIFIER_PREFIX;
  for (size_t step = 0; step <= length; step++) {
    size_t cut = part->longest ? length - step : step;
    if (matches(pattern, is_prefix ? value : value + length - cut, cut))
      return is_prefix ? value + cut : scratch_copy(value, length - cut);
  }
  return value;
}

// Adds the value, trimmed by `pattern` unless that is NULL.
static void add_value(struct expansion *expansion, const struct part *part, const char *pattern) {
  bool makes_fields =
      expansion->fields && (*part->text == '@' || (*part->text == '*' && !part->quoted));
  if (!makes_fields) {
    const char *value = required_value_of(part->text);
    add_result(expansion, pattern ? trim(value, pattern, part) : value, part->quoted);
    return;
  }
  for (char **value = parameters.values; *value; value++) {
    add_result(expansion, pattern ? trim(*value, pattern, part) : *value, part->quoted);
    if (value[1])
      end_field(expansion);
  }
}

static void add_operand(struct expansion *expansion, const struct part *part) {
  add_literal(expansion, "", 0, part->quoted);
  add_parts(expansion, part->operand, true);
}

// Expands the modifiers -, =, ? and +, which depend on whether the parameter is set.
static void add_conditional(struct expansion *expansion, const struct part *part) {
  const char *name = part->text, *value = value_of(name);
  bool is_set = value && (*value || !part->colon);
  if (part->modifier == MODIFIER_ALTERNATIVE) {
    if (is_set)
      add_operand(expansion, part);
    else
      add_literal(expansion, "", 0, part->quoted);
  } else if (is_set) {
    add_value(expansion, part, NULL);
  } else if (part->modifier == MODIFIER_DEFAULT) {
    add_operand(expansion, part);
  } else if (part->modifier == MODIFIER_ASSIGN) {
    if (!is_name(name))
      fail("%s: only a variable can be assigned to", name);
    variable_assign(name, expand_string(part->operand));
    add_value(expansion, part, NULL);
  } else {
    const char *usual = value ? "parameter is empty" : "parameter not set";
    fail("%s: %s", name, part->operand ? expand_string(part->operand) : usual);
  }
}

void add_parameter(struct expansion *expansion, const struct part *part) {
  switch (part->modifier) {
  case MODIFIER_NONE:
    add_value(expansion, part, NULL);
    break;
  case MODIFIER_LENGTH:
    add_result(expansion, format_integer(strlen(required_value_of(part->text))), part->quoted);
    break;
  case MODIFIER_PREFIX:
  case MODIFIER_SUFFIX:
    add_value(expansion, part, expand_pattern(part->operand));
    break;
  case MODIFIER_INVALID:
    fail("${%s...}: bad substitution", part->text);
  default:
    add_conditional(expansion, part);
  }
}
