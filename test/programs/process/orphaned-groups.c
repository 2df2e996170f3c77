// A group that becomes orphaned while a member is stopped gets SIGHUP and SIGCONT.
#include "processes.h"

static void await_stop(pid_t child) {
  int status;
  MUST(waitpid(child, &status, WUNTRACED));
  SHOW(WIFSTOPPED(status));
}

static void stop_then_report(void) {
  raise(SIGTSTP);
  show_pending("pending after the stop");
  raise(SIGTSTP);
  raise(SIGTTIN);
  raise(SIGTTOU);
  SAY("an orphaned group ignores the terminal's stop signals");
}

// The last link to the session is a member of the group.
static void leader_exits(void) {
  MUST(setpgid(0, 0));
  await_stop(SPAWN(stop_then_report()));
}

// The last link to the session is the parent of a member.
static void session_leader_exits(void) {
  MUST(setsid());
  await_stop(SPAWN(setpgid(0, 0), stop_then_report()));
}

static void nobody_is_stopped(void) {
  pid_t parent = getpid();
  MUST(setpgid(0, 0));
  SPAWN({
    while (getppid() == parent)
      sched_yield();
    show_pending("pending when nobody was stopped");
  });
}

static void play_out(void (*scenario)(void)) {
  Pipe ended = new_pipe();
  join(SPAWN(scenario()));
  await_close(ended);
}

int main(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGHUP, SIGCONT));
  play_out(leader_exits);
  play_out(session_leader_exits);
  play_out(nobody_is_stopped);
}
