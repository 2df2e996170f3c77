// Job control gives each job a process group, and the terminal to the one in the foreground.
#include "run/run.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

// A shell that starts in the background stops itself with SIGTTIN until it is in the foreground.
// SIGTTIN does not stop an orphaned process group, so the number of tries is limited.
enum { MAX_STOPS = 100 };

static bool is_on;
static int terminal = -1;
static pid_t first_group;
static struct termios shell_modes;

bool has_job_control(void) {
  return is_on;
}

static void claim_terminal(void) {
  terminal = make_private(open("/dev/tty", O_RDWR));
  if (terminal < 0)
    return;
  first_group = getpgrp();
  for (int stops = 0; is_interactive() && tcgetpgrp(terminal) != first_group && stops < MAX_STOPS;
       stops++)
    kill(0, SIGTTIN);
  if (tcgetpgrp(terminal) != first_group) {
    close(terminal);
    terminal = -1;
  }
}

void job_control_update(void) {
  if (!options[OPTION_MONITOR])
    job_control_end();
  bool starts = options[OPTION_MONITOR] && !has_job_control();
  if (starts) {
    claim_terminal();
    is_on = true;
  }
  signals_update();
  if (starts && terminal >= 0) {
    setpgid(0, 0);
    tcsetpgrp(terminal, getpgrp());
  }
}

void job_control_end(void) {
  if (terminal >= 0) {
    tcsetpgrp(terminal, first_group);
    setpgid(0, first_group);
  }
  job_control_forget();
}

void job_control_forget(void) {
  if (terminal >= 0)
    close(terminal);
  terminal = -1;
  is_on = false;
}

void terminal_give(struct job *job) {
  if (terminal < 0)
    return;
  if (job->has_modes)
    tcsetattr(terminal, TCSADRAIN, &job->modes);
  tcsetpgrp(terminal, job->group);
}

void terminal_remember(void) {
  if (terminal >= 0)
    tcgetattr(terminal, &shell_modes);
}

void terminal_take_back(struct job *job) {
  if (terminal < 0 || !job->group)
    return;
  tcsetpgrp(terminal, getpgrp());
  // If the job exited, keep the modes that it set, since that is how stty works. If it was stopped
  // or killed, it had no chance to restore the modes, so the shell restores its own.
  bool was_cut_short = false;
  for (int i = 0; i < job->count; i++)
    was_cut_short |= !WIFEXITED(job->processes[i].wait_status);
  if (was_cut_short) {
    job->has_modes = tcgetattr(terminal, &job->modes) == 0;
    tcsetattr(terminal, TCSADRAIN, &shell_modes);
  }
}
