// A stopped process does nothing until SIGCONT or SIGKILL, and then carries on where it was.
#include "processes.h"

static void show_change(const char *what, pid_t child, int options) {
  int status;
  if (MUST(waitpid(child, &status, options)) == 0)
    SAY("%s: nothing", what);
  else if (WIFSTOPPED(status))
    SAY("%s: stopped by %d", what, WSTOPSIG(status));
  else if (WIFCONTINUED(status))
    SAY("%s: continued%s", what, WIFSIGNALED(status) || WIFEXITED(status) ? " and ended" : "");
  else
    describe_status(what, status);
}

static void stop(pid_t child) {
  MUST(kill(child, SIGSTOP));
  MUST(waitpid(child, NULL, WUNTRACED));
}

static void report(int signal) {
  SAY("got %d", signal);
}

static void busy_child(void) {
  pid_t child = SPAWN(for (volatile unsigned i = 0;; i++){});
  MUST(setpgid(child, 0));
  for (int signal = SIGSTOP; signal <= SIGTTOU; signal++) {
    kill(child, signal);
    show_change("busy", child, WUNTRACED);
    show_change("again", child, WUNTRACED | WCONTINUED | WNOHANG);
    kill(child, SIGCONT);
    show_change("busy", child, WCONTINUED);
  }
  kill(child, SIGCONT);
  show_change("SIGCONT while running", child, WCONTINUED | WNOHANG);
  stop(child);
  kill(child, SIGTERM);
  usleep(10000);
  show_change("SIGTERM while stopped", child, WNOHANG);
  kill(child, SIGCONT);
  reap("then SIGCONT", child);
  child = SPAWN(pause());
  stop(child);
  kill(child, SIGKILL);
  reap("SIGKILL while stopped", child);
}

static void blocked_children(void) {
  Pipe input = new_pipe();
  pid_t child = SPAWN(show_read("the read goes on", input.reader, 10));
  usleep(10000);
  stop(child);
  put(input.writer, "data");
  usleep(10000);
  SAY("nothing is read while stopped");
  kill(child, SIGCONT);
  join(child);

  child = SPAWN(SHOW(usleep(30000)), await_byte(input));
  usleep(10000);
  stop(child);
  kill(child, SIGCONT);
  put(input.writer, "x");
  join(child);
}

static void continues_whatever_the_action(void (*action)(int), int blocked) {
  pid_t child = SPAWN({
    handle(SIGCONT, action, 0);
    change_mask(SIG_BLOCK, SIGNALS(blocked));
    raise(SIGSTOP);
    show_pending("running, with pending");
  });
  MUST(waitpid(child, NULL, WUNTRACED));
  kill(child, SIGCONT);
  join(child);
}

int main(void) {
  busy_child();
  blocked_children();
  continues_whatever_the_action(report, 0);
  continues_whatever_the_action(SIG_IGN, 0);
  continues_whatever_the_action(report, SIGCONT);

  change_mask(SIG_BLOCK, SIGNALS(SIGCONT, SIGTSTP, SIGTTIN));
  raise(SIGTSTP), raise(SIGTTIN), raise(SIGCONT);
  show_pending("SIGCONT cancels stops");
  raise(SIGTSTP);
  show_pending("a stop cancels SIGCONT");
}
