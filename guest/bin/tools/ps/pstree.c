#include "processes.h"

static bool shows_pids, shows_arguments;

// Prints a process and its descendants. The first child continues its parent's line, except with
// -a. `margin` is the text that starts each of the lines below.
static void put_tree(const Process *process, Buffer *margin) {
  const char *after_name = strchr(process->command, ' ');
  int width = printf("%s", process->name);
  if (shows_pids)
    width += printf(shows_arguments ? ",%d" : "(%d)", process->record.pid);
  if (shows_arguments && after_name)
    fputs(after_name, stdout);
  if (process->record.state == 'Z')
    width += printf(" <defunct>");
  if (shows_arguments || !process->first_child)
    putchar('\n');

  size_t outer = margin->length;
  for (int i = shows_arguments ? 2 : width + 1; i > 0; i--)
    append_byte(margin, ' ');
  size_t inner = margin->length;
  for (const Process *child = process->first_child; child; child = child->next_sibling) {
    if (child == process->first_child && !shows_arguments) {
      fputs(child->next_sibling ? "-+-" : "---", stdout);
    } else {
      put_bytes(margin->bytes, inner);
      fputs(child->next_sibling ? "|-" : "`-", stdout);
    }
    append(margin, child->next_sibling ? "| " : "  ", 2);
    put_tree(child, margin);
    margin->length = inner;
  }
  margin->length = outer;
}

static void run(void) {
  for (int option; (option = next_option());) {
    shows_pids |= option == 'p';
    shows_arguments |= option == 'a';
  }
  const char *pid = *operands(0, 1);
  take_snapshot();
  const Process *root = find_process(pid ? parse_count(pid) : INIT_PID);
  if (!root)
    refuse("no process has the pid %s", pid);
  Buffer margin = {0};
  put_tree(root, &margin);
  free(margin.bytes);
}

// -A, -c, -l and -n are accepted and ignored. The output is always ASCII, in the order of pids,
// with nothing merged or truncated.
const Tool pstree_tool = {"pstree", run, "Aaclnp", .usage = "[-Aaclnp] [PID]"};
