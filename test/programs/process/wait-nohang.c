// WNOHANG returns 0 while a child lives, and its pid once it has ended.
#include "check.h"

int main(void) {
  Pipe gate = new_pipe();
  pid_t child = SPAWN(await_close(gate), exit(5)), found;
  int status;
  SHOW(waitpid(child, &status, WNOHANG));
  SHOW(waitpid(-1, &status, WNOHANG));
  close(gate.writer);
  while ((found = MUST(waitpid(-1, &status, WNOHANG))) == 0) {
  }
  SHOW(found == child);
  describe_status("child", status);
}
