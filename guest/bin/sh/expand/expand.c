#include "expand/expand.h"
#include "run/run.h"

#include <pwd.h>

static const char *home_of(const char *user) {
  if (!*user)
    return variable_get("HOME");
  struct passwd *account = getpwnam(user);
  return account ? account->pw_dir : NULL;
}

// Expands the tilde that `text` may start with, and returns the rest.
static const char *add_tilde(struct expansion *expansion, const char *text, bool ends_word) {
  if (*text != '~')
    return text;
  size_t length = strcspn(text, expansion->is_assignment ? "/:" : "/");
  const char *home = text[length] || ends_word ? home_of(scratch_copy(text + 1, length - 1)) : NULL;
  if (!home)
    return text;
  add_result(expansion, home, true);
  return text + length;
}

static void add_unquoted(struct expansion *expansion, const struct part *part, bool starts_word,
                         bool is_operand) {
  const char *text = starts_word ? add_tilde(expansion, part->text, !part->next) : part->text;
  if (expansion->is_assignment) {
    const char *stops = starts_word && !is_operand ? "=" : ":";
    for (const char *stop; (stop = strpbrk(text, stops)); stops = ":") {
      add_literal(expansion, text, stop + 1 - text, false);
      text = add_tilde(expansion, stop + 1, !part->next);
    }
  }
  if (is_operand)
    add_result(expansion, text, false);
  else
    add_literal(expansion, text, strlen(text), false);
}

void add_parts(struct expansion *expansion, const struct part *parts, bool is_operand) {
  descend();
  for (const struct part *part = parts; part; part = part->next) {
    switch (part->kind) {
    case PART_TEXT:
      if (part->quoted)
        add_result(expansion, part->text, true);
      else
        add_unquoted(expansion, part, part == parts, is_operand);
      break;
    case PART_PARAMETER:
      add_parameter(expansion, part);
      break;
    case PART_COMMAND:
      add_result(expansion, capture_output(part->command), part->quoted);
      break;
    case PART_ARITHMETIC: {
      intmax_t value = evaluate_arithmetic(expand_string(part->operand));
      add_result(expansion, format_integer(value), part->quoted);
      break;
    }
    }
  }
  ascend();
}

void expand_fields(const struct part *word, struct strings *fields) {
  const char *text = plain_text(word);
  if (text && *text != '~' && !has_wildcard(text)) {
    strings_add(fields, scratch_copy(text, strlen(text)));
    return;
  }
  struct expansion expansion = {.fields = fields, .wants_pattern = !options[OPTION_NOGLOB]};
  add_parts(&expansion, word, false);
  end_field(&expansion);
}

char *expand_string(const struct part *word) {
  struct expansion expansion = {0};
  add_parts(&expansion, word, false);
  return text_string(&expansion.value);
}

char *expand_assignment(const struct part *word) {
  struct expansion expansion = {.is_assignment = true};
  add_parts(&expansion, word, false);
  return text_string(&expansion.value);
}

char *expand_pattern(const struct part *word) {
  struct expansion expansion = {.wants_pattern = true};
  add_parts(&expansion, word, false);
  return text_string(&expansion.pattern);
}

// Replaces the string that `argument` points to with its expansion, on the heap.
static void expand_template(void *argument) {
  char **string = argument;
  *string = duplicate(expand_string(parse_template(tree_create(), *string, shell.line)));
}

char *expand_variable(const char *name) {
  char *string = scratch_format("%s", variable_or(name, ""));
  if (!strpbrk(string, "$`\\"))
    return string;
  int status = shell.status, substitution_status = shell.substitution_status;
  bool traces = options[OPTION_XTRACE];
  options[OPTION_XTRACE] = false; // Otherwise a command in PS4 would be traced without end.
  if (attempt(expand_template, &string))
    defer(free, string);
  options[OPTION_XTRACE] = traces;
  shell.status = status;
  shell.substitution_status = substitution_status;
  return string;
}
