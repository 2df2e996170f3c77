// The child has no timer, pending signal or record lock. It keeps signal actions and mask, working
// directory, umask, ids, group, session and terminal.
#include "processes.h"

#include <sys/ioctl.h>

static timer_t timer;
static int locked;
static pid_t leader;

static void report(int signal) {
  SAY("the handler runs for %d", signal);
}

static void show_cleared(void) {
  struct itimerspec setting;
  struct flock lock = {.l_type = F_WRLCK};
  SHOW(interval_timer(ITIMER_REAL).it_interval.tv_sec);
  SHOW(interval_timer(ITIMER_VIRTUAL).it_value.tv_sec > 0);
  SHOW(interval_timer(ITIMER_PROF).it_value.tv_sec > 0);
  SHOW(alarm(0) > 0);
  SHOW(timer_gettime(timer, &setting));
  show_pending("pending");
  MUST(fcntl(locked, F_GETLK, &lock));
  SAY("the lock is another's: %d", lock.l_type == F_WRLCK && lock.l_pid == leader);
}

static void show_kept(uid_t user, gid_t group) {
  struct sigaction action;
  MUST(sigaction(SIGUSR2, NULL, &action));
  SHOW((action.sa_flags & SA_RESTART) != 0);
  raise(SIGUSR2);
  SAY("SIGINT is %s", disposition(SIGINT));
  show_mask("mask");
  SHOW(access("marker", F_OK));
  SAY("umask %03o", (int)umask(0));
  SHOW(getuid() == user && geteuid() == user && getgid() == group && getegid() == group);
  SHOW(getpgrp() == leader && getsid(0) == leader);
  SHOW(tcgetpgrp(MUST(open("/dev/tty", O_RDWR))) == leader);
}

static void take_terminal(void) {
  int master = MUST(posix_openpt(O_RDWR | O_NOCTTY));
  MUST(grantpt(master));
  MUST(unlockpt(master));
  leader = MUST(setsid());
  int terminal = MUST(open(ptsname(master), O_RDWR | O_NOCTTY));
  MUST(ioctl(terminal, TIOCSCTTY, 0));
  // Our exit closes the master, which hangs up.
  handle(SIGHUP, SIG_IGN, 0);
}

static void parent(void) {
  take_terminal();
  MUST(mkdir("inner", 0755));
  MUST(chdir("inner"));
  umask(027);
  locked = new_file("marker", "");
  MUST(fcntl(locked, F_SETLK, &(struct flock){.l_type = F_WRLCK}));
  tick_every(ITIMER_REAL, 1000 * SECOND);
  tick_every(ITIMER_VIRTUAL, 1000 * SECOND);
  tick_every(ITIMER_PROF, 1000 * SECOND);
  MUST(timer_create(CLOCK_MONOTONIC, NULL, &timer));
  MUST(timer_settime(timer, 0, &(struct itimerspec){.it_value = {1000, 0}}, NULL));
  handle(SIGUSR2, report, SA_RESTART);
  handle(SIGINT, SIG_IGN, 0);
  change_mask(SIG_BLOCK, SIGNALS(SIGUSR1, SIGTERM, SIGRTMAX));
  raise(SIGUSR1);
  kill(getpid(), SIGTERM);
  MUST(sigqueue(getpid(), SIGRTMAX, (union sigval){0}));

  uid_t user = getuid();
  gid_t group = getgid();
  SAY("the child:");
  join(SPAWN({
    show_cleared();
    show_kept(user, group);
    MUST(chdir("/"));
    handle(SIGINT, SIG_DFL, 0);
    change_mask(SIG_SETMASK, SIGNALS(0));
  }));
  SAY("a second child, after the first closed the locked file:");
  join(SPAWN(SHOW(fcntl(locked, F_SETLK, &(struct flock){.l_type = F_WRLCK}))));
  SAY("the parent:");
  show_cleared();
  show_kept(user, group);
}

int main(void) {
  join(SPAWN(parent()));
}
