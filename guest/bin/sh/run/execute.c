// Walks the tree: lists, conditions and loops.
#include "expand/expand.h"
#include "run/run.h"

static bool only_parses(void) {
  return options[OPTION_NOEXEC] && !options[OPTION_INTERACTIVE];
}

static bool is_leaving(void) {
  return shell.flow != FLOW_NORMAL;
}

// Runs a command whose failure is no reason for `set -e` to exit.
static int execute_tested(const struct node *node) {
  bool was_tested = shell.context.is_tested;
  shell.context.is_tested = true;
  int status = execute(node, false);
  shell.context.is_tested = was_tested;
  return status;
}

static int run_list(const struct node *list, bool is_last) {
  for (const struct node *node = list->body; node && !is_leaving(); node = node->next)
    execute(node, is_last && !node->next);
  return shell.status;
}

static int run_and_or(const struct node *list, bool is_last) {
  int status = execute_tested(list->body);
  for (const struct node *node = list->body->next; node && !is_leaving(); node = node->next) {
    if (node->follows_or == (status != 0))
      status = node->next ? execute_tested(node) : execute(node, is_last);
  }
  return status;
}

static int run_not(const struct node *node) {
  int status = execute_tested(node->body);
  return is_leaving() ? status : !status;
}

static int run_if(const struct node *node, bool is_last) {
  int status = execute_tested(node->condition);
  if (is_leaving())
    return status;
  const struct node *branch = status == 0 ? node->body : node->otherwise;
  return branch ? execute(branch, is_last) : 0;
}

// Returns whether the loop should go on. Clears a pending break or continue that targets this loop.
static bool loop_goes_on(void) {
  if (shell.flow == FLOW_NORMAL)
    return true;
  if (shell.flow == FLOW_RETURN || --shell.loops_to_leave > 0)
    return false;
  bool continues = shell.flow == FLOW_CONTINUE;
  shell.flow = FLOW_NORMAL;
  return continues;
}

static int run_while(const struct node *node) {
  int status = 0;
  shell.context.loops++;
  do {
    bool succeeded = execute_tested(node->condition) == 0;
    if (is_leaving())
      status = shell.status;
    else if (succeeded == (node->kind == NODE_WHILE))
      status = execute(node->body, false);
    else
      break;
  } while (loop_goes_on() && !only_parses());
  shell.context.loops--;
  return status;
}

static int run_for(const struct node *node) {
  struct strings values = {0};
  for (const struct word *word = node->words; word; word = word->next)
    expand_fields(word->parts, &values);
  int status = 0;
  shell.context.loops++;
  for (int i = 0; i < values.count; i++) {
    variable_assign(node->name, values.items[i]);
    status = execute(node->body, false);
    if (!loop_goes_on())
      break;
  }
  shell.context.loops--;
  return status;
}

static bool item_matches(const struct node *item, const char *subject) {
  for (const struct word *word = item->words; word; word = word->next) {
    if (matches(expand_pattern(word->parts), subject, strlen(subject)))
      return true;
  }
  return false;
}

static int run_case(const struct node *node, bool is_last) {
  const char *subject = expand_string(node->words->parts);
  const struct node *item = node->body;
  while (item && !item_matches(item, subject))
    item = item->next;
  int status = 0;
  for (; item && !is_leaving(); item = item->falls_through ? item->next : NULL) {
    if (item->body)
      status = execute(item->body, is_last && !item->falls_through);
  }
  return status;
}

static int exit_if_failed(int status) {
  if (status != 0 && options[OPTION_ERREXIT] && !shell.context.is_tested && !is_leaving()) {
    shell.status = status;
    run_traps();
    exit_shell(status);
  }
  return status;
}

static int dispatch(const struct node *node, bool is_last) {
  if (node->kind != NODE_SIMPLE && node->redirections && !redirect(node->redirections))
    return exit_if_failed(STATUS_ERROR);
  switch (node->kind) {
  case NODE_SIMPLE:
    return exit_if_failed(run_simple(node, is_last));
  case NODE_PIPELINE:
    return exit_if_failed(run_pipeline(node));
  case NODE_SUBSHELL:
    return exit_if_failed(run_subshell(node, is_last));
  case NODE_BACKGROUND:
    return run_background(node);
  case NODE_NOT:
    return run_not(node);
  case NODE_AND_OR:
    return run_and_or(node, is_last);
  case NODE_IF:
    return run_if(node, is_last);
  case NODE_WHILE:
  case NODE_UNTIL:
    return run_while(node);
  case NODE_FOR:
    return run_for(node);
  case NODE_CASE:
    return run_case(node, is_last);
  case NODE_FUNCTION:
    function_define(node);
    return 0;
  default:
    return run_list(node, is_last);
  }
}

int execute(const struct node *node, bool is_last) {
  if (only_parses())
    return shell.status;
  descend();
  struct scope scope = scope_open();
  shell.line = node->line;
  shell.status = dispatch(node, is_last && !has_traps() && !has_job_control());
  scope_close(scope);
  ascend();
  run_traps();
  return shell.status;
}
