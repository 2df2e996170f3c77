// All the tools are one program. The name that it is run under selects the tool.
#include "../common/commands.h"
#include "lib/tool.h"

extern const Tool basename_tool, cat_tool, chmod_tool, cmp_tool, cp_tool, cut_tool, date_tool,
    dirname_tool, env_tool, expr_tool, false_tool, find_tool, grep_tool, head_tool, id_tool,
    ln_tool, ls_tool, mkdir_tool, mkfifo_tool, mktemp_tool, mv_tool, od_tool, ps_tool, pstree_tool,
    pwd_tool, rm_tool, rmdir_tool, sed_tool, seq_tool, sleep_tool, sort_tool, tail_tool, tee_tool,
    time_tool, touch_tool, tr_tool, true_tool, uname_tool, uniq_tool, wc_tool, which_tool,
    xargs_tool, yes_tool;

static const Tool *const TOOLS[] = {
    &basename_tool, &cat_tool,   &chmod_tool,  &cmp_tool,   &cp_tool,     &cut_tool,    &date_tool,
    &dirname_tool,  &env_tool,   &expr_tool,   &false_tool, &find_tool,   &grep_tool,   &head_tool,
    &id_tool,       &ln_tool,    &ls_tool,     &mkdir_tool, &mkfifo_tool, &mktemp_tool, &mv_tool,
    &od_tool,       &ps_tool,    &pstree_tool, &pwd_tool,   &rm_tool,     &rmdir_tool,  &sed_tool,
    &seq_tool,      &sleep_tool, &sort_tool,   &tail_tool,  &tee_tool,    &time_tool,   &touch_tool,
    &tr_tool,       &true_tool,  &uname_tool,  &uniq_tool,  &wc_tool,     &which_tool,  &xargs_tool,
    &yes_tool};

// These are the shell's built-ins too.
static const struct {
  const char *name;
  int (*main)(int argc, char **argv);
} SHARED[] = {
    {"[", test_main},        {"echo", echo_main}, {"kill", kill_main},
    {"printf", printf_main}, {"test", test_main},
};

const Tool *tool;
char **arguments;

int main(int argc, char **argv) {
  char *name = argc > 0 ? argv[0] : "";
  if (strrchr(name, '/'))
    name = argv[0] = strrchr(name, '/') + 1;

  for (size_t i = 0; i < COUNT_OF(SHARED); i++)
    if (strcmp(name, SHARED[i].name) == 0)
      return SHARED[i].main(argc, argv);

  for (size_t i = 0; i < COUNT_OF(TOOLS); i++) {
    if (strcmp(name, TOOLS[i]->name) == 0) {
      tool = TOOLS[i];
      arguments = argv;
      tool->run();
      flush_stdout();
      return exit_status;
    }
  }
  fprintf(stderr, "%s: no tool has this name\n", name);
  return NOT_FOUND;
}
