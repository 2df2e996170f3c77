// The signal handler only records that a signal has arrived. Its trap runs when the current command
// has ended.
#include "run/run.h"

#include <signal.h>

enum { SIGNAL_LIMIT = NSIG };

enum disposition { UNKNOWN, DEFAULT, IGNORED, CAUGHT, IGNORED_FOR_GOOD };

static char *actions[SIGNAL_LIMIT];
static unsigned char dispositions[SIGNAL_LIMIT];
static volatile sig_atomic_t arrived[SIGNAL_LIMIT], any_arrived;
static int traps_with_commands, caught_signals;
// A subshell runs none of its parent's traps, but lists them until it sets one.
static bool are_inherited;

static const int shielded[] = {SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU};

void note_signal(int number) {
  arrived[number] = any_arrived = true;
}

static bool has_commands(int number) {
  return actions[number] && *actions[number] && !are_inherited;
}

static enum disposition as_trapped(int number) {
  if (has_commands(number))
    return CAUGHT;
  // Ignoring SIGCHLD would lose the statuses of children.
  return actions[number] && !*actions[number] && number != SIGCHLD ? IGNORED : DEFAULT;
}

static enum disposition as_wanted(int number) {
  if (as_trapped(number) != DEFAULT)
    return as_trapped(number);
  if (is_interactive() && number == SIGINT)
    return CAUGHT;
  if (is_interactive() && (number == SIGQUIT || number == SIGTERM))
    return IGNORED;
  if (has_job_control() && (number == SIGTSTP || number == SIGTTIN || number == SIGTTOU))
    return IGNORED;
  return DEFAULT;
}

static void dispose(int number, enum disposition wanted) {
  struct sigaction action = {0};
  if (dispositions[number] == UNKNOWN && sigaction(number, NULL, &action) == 0) {
    // A script cannot trap a signal that was ignored when it started.
    bool is_ignored = action.sa_handler == SIG_IGN;
    dispositions[number] = !is_ignored ? DEFAULT : is_interactive() ? IGNORED : IGNORED_FOR_GOOD;
  }
  if (dispositions[number] == wanted || dispositions[number] == IGNORED_FOR_GOOD)
    return;
  action.sa_handler = wanted == CAUGHT ? note_signal : wanted == IGNORED ? SIG_IGN : SIG_DFL;
  // An interactive shell's SIGINT has no SA_RESTART, so that ^C interrupts any blocked call, such
  // as the open of a FIFO.
  action.sa_flags = number == SIGINT && is_interactive() ? 0 : SA_RESTART;
  if (sigaction(number, &action, NULL) != 0)
    return;
  caught_signals += (wanted == CAUGHT) - (dispositions[number] == CAUGHT);
  dispositions[number] = wanted;
}

void signals_update(void) {
  for (size_t i = 0; i < COUNT(shielded); i++) {
    int number = shielded[i];
    if (dispositions[number] != UNKNOWN || as_wanted(number) != DEFAULT)
      dispose(number, as_wanted(number));
  }
}

void signals_release(void) {
  for (int number = 1; number < SIGNAL_LIMIT; number++) {
    if (dispositions[number] != UNKNOWN)
      dispose(number, as_trapped(number));
  }
}

void signals_enter_subshell(void) {
  are_inherited = true;
  traps_with_commands = 0;
  signals_release();
  for (int number = 1; number < SIGNAL_LIMIT; number++)
    arrived[number] = false;
}

void trap_set(int number, const char *action) {
  for (int other = 0; are_inherited && other < SIGNAL_LIMIT; other++) {
    if (actions[other] && *actions[other]) {
      free(actions[other]);
      actions[other] = NULL;
    }
  }
  are_inherited = false;

  char *copy = duplicate(action);
  traps_with_commands -= has_commands(number);
  free(actions[number]);
  actions[number] = copy;
  traps_with_commands += has_commands(number);
  if (number != TRAP_EXIT)
    dispose(number, as_wanted(number));
}

const char *trap_get(int number) {
  return actions[number];
}

bool has_traps(void) {
  return traps_with_commands > 0;
}

bool catches_signals(void) {
  return caught_signals > 0;
}

bool is_pending(int number) {
  return arrived[number];
}

int pending_signal(void) {
  for (int number = 1; any_arrived && number < SIGNAL_LIMIT; number++) {
    if (arrived[number])
      return number;
  }
  return 0;
}

static void run_action(const char *action) {
  struct context outer = shell.context;
  enum flow flow = shell.flow;
  int status = shell.status;
  shell.flow = FLOW_NORMAL;
  shell.context.is_tested = false;
  shell.context.in_trap = true;
  shell.context.status_before_trap = status;
  run_string(action, false);
  shell.context = outer;
  if (shell.flow != FLOW_RETURN)
    shell.status = status;
  if (shell.flow == FLOW_NORMAL)
    shell.flow = flow;
}

void run_traps(void) {
  while (any_arrived) {
    any_arrived = false;
    for (int number = 1; number < SIGNAL_LIMIT; number++) {
      if (!arrived[number])
        continue;
      arrived[number] = false;
      any_arrived = true; // Other signals stay pending if this trap does not return.
      if (has_commands(number)) {
        run_action(actions[number]);
      } else if (number == SIGINT && is_interactive() && !actions[number]) {
        shell.was_interrupted = true;
        abandon(STATUS_SIGNALED + SIGINT);
      }
    }
  }
}

void run_exit_trap(void) {
  if (!has_commands(TRAP_EXIT))
    return;
  // Remove the trap before running it, so that an `exit` inside it does not run it again.
  char *action = actions[TRAP_EXIT];
  actions[TRAP_EXIT] = NULL;
  traps_with_commands--;
  run_action(action);
  free(action);
}
