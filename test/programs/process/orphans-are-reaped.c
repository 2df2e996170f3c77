// init waits for the orphans it adopts, dead or alive, so they do not fill the process table.
// @forkbox-only it relies on a small process table
// @maxProcesses 32
#include "check.h"

int main(void) {
  int rounds = 0;
  for (; rounds < 200; rounds++) {
    Pipe all_ended = new_pipe();
    join(SPAWN({
      Pipe zombie_made = new_pipe();
      SPAWN(exit(0));
      await_close(zombie_made);
      SPAWN(while (getppid() != 1) sched_yield());
    }));
    await_close(all_ended);
    close(all_ended.reader);
  }
  SHOW(rounds);
}
