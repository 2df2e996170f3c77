// Controlling terminals, the foreground, and the signals that a terminal sends.
#include "check.h"
#include <pty.h>

static int master, slave;
static struct termios modes;
static char byte;

static void block(int number) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, number);
  MUST(sigprocmask(SIG_BLOCK, &set, NULL));
}

// The signal must be blocked.
static void await_signal(const char *who, int number) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, number);
  SAY("%s: got signal %d", who, (int)MUST(sigwaitinfo(&set, NULL)));
}

static void await_stop(const char *who, pid_t child) {
  int status;
  MUST(waitpid(child, &status, WUNTRACED));
  SAY("%s: stopped by %d", who, WIFSTOPPED(status) ? WSTOPSIG(status) : -status);
}

static void take_terminal(pid_t group) {
  signal(SIGTTOU, SIG_IGN);
  MUST(tcsetpgrp(slave, group));
  signal(SIGTTOU, SIG_DFL);
}

// Starts a job in the background.
#define JOB(...)                                                                                   \
  ({                                                                                               \
    pid_t job_ = SPAWN(setpgid(0, 0); __VA_ARGS__);                                                \
    setpgid(job_, job_);                                                                           \
    job_;                                                                                          \
  })

static void acquisition(void) {
  SHOW(ioctl(slave, TIOCSCTTY, 0));
  MUST(setsid());
  MUST(open(ptsname(master), O_RDWR | O_NOCTTY));
  SHOW(tcgetpgrp(slave));
  SHOW(tcgetpgrp(master));
  MUST(open(ptsname(master), O_RDWR));
  SHOW(tcgetpgrp(slave) == getpid() && tcgetsid(slave) == getpid());
  SAY("%s", ttyname(MUST(open("/dev/tty", O_RDWR))));
  SHOW(tcsetpgrp(slave, -1));
  SHOW(tcsetpgrp(slave, getsid(getppid())));
  join(SPAWN(setsid(); SHOW(open("/dev/tty", O_RDWR)); SHOW(ioctl(slave, TIOCSCTTY, 1))));
  join(SPAWN(SHOW(ioctl(slave, TIOCNOTTY)); join(SPAWN(SHOW(open("/dev/tty", O_RDWR))))));
  block(SIGHUP);
  SHOW(ioctl(slave, TIOCNOTTY));
  await_signal("leader", SIGHUP);
  SHOW(tcgetsid(slave));
}

static void lead(void) {
  MUST(setsid());
  MUST(ioctl(slave, TIOCSCTTY, 0));
}

static void foreground(void) {
  lead();
  for (const char *key = "\3\34\32"; *key; key++) {
    pid_t job = JOB(for (volatile int spin = 1; spin;){});
    take_terminal(job);
    MUST(write(master, key, 1));
    if (*key == '\32') {
      await_stop("busy job", job);
      MUST(kill(job, SIGKILL));
    }
    reap("busy job", job);
  }
  block(SIGWINCH);
  take_terminal(getpid());
  MUST(ioctl(master, TIOCSWINSZ, &(struct winsize){.ws_row = 1}));
  await_signal("leader", SIGWINCH);
}

// The job stops, and finishes its call once it is in the foreground.
static void stop_and_resume(const char *who, pid_t job) {
  await_stop(who, job);
  take_terminal(job);
  MUST(kill(job, SIGCONT));
  join(job);
  take_terminal(getpid());
}

static void on_signal(int number) {
  (void)number;
}

static void background(void) {
  lead();
  put(master, "x\n");
  stop_and_resume("reader", JOB(SHOW(read(slave, &byte, 1))));
  join(JOB(signal(SIGTTIN, SIG_IGN); SHOW(read(slave, &byte, 1))));
  join(JOB(block(SIGTTIN); SHOW(read(slave, &byte, 1))));
  struct sigaction handle = {.sa_handler = on_signal};
  join(JOB(sigaction(SIGTTIN, &handle, NULL); SHOW(read(slave, &byte, 1))));

  join(JOB(SHOW(write(slave, "x", 1))));
  MUST(tcgetattr(slave, &modes));
  modes.c_lflag |= TOSTOP;
  stop_and_resume("setter", JOB(SHOW(tcsetattr(slave, TCSANOW, &modes))));
  stop_and_resume("writer", JOB(SHOW(write(slave, "x", 1))));
  stop_and_resume("usurper", JOB(SHOW(tcsetpgrp(slave, getpid()))));
  join(JOB(signal(SIGTTOU, SIG_IGN); SHOW(write(slave, "x", 1))));

  // The leader's own group is orphaned.
  pid_t job = JOB(pause());
  take_terminal(job);
  SHOW(read(slave, &byte, 1));
  SHOW(write(slave, "x", 1));
  SHOW(tcsetpgrp(slave, getpid()));
  MUST(kill(job, SIGKILL));
}

static void leader_exits(void) {
  lead();
  block(SIGHUP);
  take_terminal(JOB(await_signal("foreground", SIGHUP); SHOW(open("/dev/tty", O_RDWR))));
}

static void hang_up(void) {
  Pipe ready = new_pipe();
  pid_t leader = MUST(forkpty(&master, NULL, NULL, NULL));
  if (leader == 0) {
    if (isatty(0) && isatty(1) && isatty(2) && tcgetsid(0) == getpid())
      put(ready.writer, "x");
    close(ready.writer);
    // Only SIGCONT lets it die.
    raise(SIGSTOP);
    pause();
  }
  close(ready.writer);
  await_byte(ready);
  await_stop("leader", leader);
  MUST(close(master));
  reap("leader", leader);
}

// Runs a scene with a new pty, until all its processes have ended.
static void play(void (*scene)(void)) {
  Pipe gate = new_pipe();
  MUST(openpty(&master, &slave, NULL, NULL, NULL));
  join(SPAWN(scene()));
  await_close(gate);
  close(master), close(slave);
}

int main(void) {
  play(acquisition);
  play(foreground);
  play(background);
  play(leader_exits);
  hang_up();
}
