#include "lib/tool.h"
#include <sys/utsname.h>

static const char FIELD_LETTERS[] = "snrvm";

static void run(void) {
  unsigned wanted = 0;
  for (int option; (option = next_option());)
    wanted |= option == 'a' ? ~0u : 1u << (strchr(FIELD_LETTERS, option) - FIELD_LETTERS);
  operands(0, 0);
  struct utsname names;
  if (uname(&names) < 0)
    die("cannot get the system's name");

  const char *fields[] = {names.sysname, names.nodename, names.release, names.version,
                          names.machine};
  const char *separator = "";
  for (size_t i = 0; i < COUNT_OF(fields); i++) {
    if (wanted ? wanted & 1u << i : i == 0) {
      printf("%s%s", separator, fields[i]);
      separator = " ";
    }
  }
  putchar('\n');
}

const Tool uname_tool = {"uname", run, "amnrsv", .usage = "[-amnrsv]"};
