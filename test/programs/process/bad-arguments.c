// The calls for processes, signals, time and limits refuse bad pointers, ids, clocks and flags.
// @uid 0
#include "processes.h"

#include <grp.h>
#include <limits.h>
#include <stdint.h>
#include <sys/sysctl.h>

enum { MISSING = 0x7ffffff0 };
static const union sigval NO_VALUE;
static sigset_t set;
static siginfo_t info;
static struct timespec brief = {0, 1};
static struct itimerval interval;
static struct itimerspec setting;
static timer_t timer;
static char *self;

static void signal_pointers(void *bad) {
  REFUSED(sigaction(SIGUSR1, bad, NULL), EFAULT);
  REFUSED(sigaction(SIGUSR1, NULL, bad), EFAULT);
  REFUSED(sigprocmask(SIG_BLOCK, bad, NULL), EFAULT);
  REFUSED(sigprocmask(SIG_BLOCK, NULL, bad), EFAULT);
  REFUSED(sigpending(bad), EFAULT);
  REFUSED(sigsuspend(bad), EFAULT);
  REFUSED(sigaltstack(bad, NULL), EFAULT);
  REFUSED(sigaltstack(NULL, bad), EFAULT);
  REFUSED(sigwaitinfo(bad, NULL), EFAULT);
  REFUSED(sigtimedwait(&set, NULL, bad), EFAULT);
  raise(SIGUSR2);
  REFUSED(sigwaitinfo(&set, bad), EFAULT);
}

static void time_pointers(void *bad) {
  timer_t unused;
  REFUSED(nanosleep(bad, NULL), EFAULT);
  REFUSED(getitimer(ITIMER_REAL, bad), EFAULT);
  REFUSED(setitimer(ITIMER_REAL, bad, NULL), EFAULT);
  REFUSED(setitimer(ITIMER_REAL, &interval, bad), EFAULT);
  REFUSED(timer_create(CLOCK_REALTIME, bad, &unused), EFAULT);
  REFUSED(timer_create(CLOCK_REALTIME, NULL, bad), EFAULT);
  REFUSED(timer_settime(timer, 0, bad, NULL), EFAULT);
  REFUSED(timer_settime(timer, 0, &setting, bad), EFAULT);
  REFUSED(timer_gettime(timer, bad), EFAULT);
  REFUSED(getrusage(RUSAGE_SELF, bad), EFAULT);
}

static void process_pointers(void *bad) {
  char **args = STRINGS("name", "child");
  int value, name[] = {CTL_KERN, KERN_MAXPROC};
  size_t size = sizeof value;
  REFUSED(execve(bad, args, environ), EFAULT);
  REFUSED(execve(self, bad, environ), EFAULT);
  REFUSED(execve(self, args, bad), EFAULT);
  REFUSED(execve(self, STRINGS("name", bad), environ), EFAULT);
  REFUSED(execve(self, args, STRINGS(bad)), EFAULT);
  REFUSED(getrlimit(RLIMIT_CPU, bad), EFAULT);
  REFUSED(setrlimit(RLIMIT_CPU, bad), EFAULT);
  REFUSED(setgroups(1, bad), EFAULT);
  REFUSED(getgroups(1, bad), EFAULT);
  REFUSED(sysctl(name, 2, bad, &size, NULL, 0), EFAULT);
  REFUSED(sysctl(name, 2, NULL, NULL, bad, sizeof value), EFAULT);
  REFUSED(waitpid(SPAWN(exit(0)), bad, 0), EFAULT);
  REFUSED(wait4(SPAWN(exit(0)), NULL, 0, bad), EFAULT);
  REFUSED(waitid(P_PID, SPAWN(exit(0)), bad, WEXITED), EFAULT);
  while (wait(NULL) > 0) {
  }
}

// No signal, clock, timer, resource or kind of id has this number.
static void numbers(int bad) {
  struct sigaction action;
  struct sigevent bad_signal = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = bad};
  struct sigevent bad_kind = {.sigev_notify = bad, .sigev_signo = SIGUSR1};
  struct rlimit limit = {0, 0};
  struct rusage usage;
  struct timespec time;
  timer_t unused, missing = (timer_t)(intptr_t)bad;
  REFUSED(kill(getpid(), bad), EINVAL);
  REFUSED(killpg(getpgrp(), bad), EINVAL);
  REFUSED(raise(bad), EINVAL);
  REFUSED(sigqueue(getpid(), bad, NO_VALUE), EINVAL);
  REFUSED(sigaction(bad, NULL, &action), EINVAL);
  REFUSED(sigprocmask(bad, &set, NULL), EINVAL);
  REFUSED(clock_gettime(bad, &time), EINVAL);
  REFUSED(clock_getres(bad, &time), EINVAL);
  EXPECT(clock_nanosleep(bad, 0, &brief, NULL) == EINVAL);
  REFUSED(getitimer(bad, &interval), EINVAL);
  REFUSED(setitimer(bad, &interval, NULL), EINVAL);
  REFUSED(timer_create(bad, NULL, &unused), EINVAL);
  REFUSED(timer_create(CLOCK_REALTIME, &bad_signal, &unused), EINVAL);
  REFUSED(timer_create(CLOCK_REALTIME, &bad_kind, &unused), EINVAL);
  REFUSED(timer_settime(missing, 0, &setting, NULL), EINVAL);
  REFUSED(timer_gettime(missing, &setting), EINVAL);
  REFUSED(timer_getoverrun(missing), EINVAL);
  REFUSED(timer_delete(missing), EINVAL);
  REFUSED(getrlimit(bad, &limit), EINVAL);
  REFUSED(setrlimit(bad, &limit), EINVAL);
  REFUSED(getrusage(bad, &usage), EINVAL);
  REFUSED(getpriority(bad, 0), EINVAL);
  REFUSED(setpriority(bad, 0, 0), EINVAL);
  REFUSED(waitid(bad, 0, &info, WEXITED), EINVAL);
}

static void missing_process(pid_t pid) {
  REFUSED(kill(pid, 0), ESRCH);
  REFUSED(sigqueue(pid, SIGUSR1, NO_VALUE), ESRCH);
  REFUSED(getpgid(pid), ESRCH);
  REFUSED(getsid(pid), ESRCH);
  REFUSED(setpgid(pid, getpgrp()), ESRCH);
  REFUSED(getpriority(PRIO_PROCESS, pid), ESRCH);
  REFUSED(setpriority(PRIO_PGRP, pid, 0), ESRCH);
  EXPECT(waitpid(pid, NULL, 0) == -1 && (errno == ECHILD || errno == ESRCH));
}

static void flags_and_sizes(void) {
  int value = 50;
  size_t size = 1;
  REFUSED(waitid(P_ALL, 0, &info, WEXITED | 0x1000), EINVAL);
  REFUSED(wait4(-1, NULL, WNOWAIT | 0x1000, NULL), EINVAL);
  REFUSED(nanosleep(&(struct timespec){-1, 0}, NULL), EINVAL);
  REFUSED(sigtimedwait(&set, NULL, &(struct timespec){0, -1}), EINVAL);
  REFUSED(timer_settime(timer, 0x100, &setting, NULL), EINVAL);
  REFUSED(getgroups(-1, escape(&value)), EINVAL);
  REFUSED(setgroups(INT_MAX, escape(&value)), EINVAL);
  REFUSED(sysctlbyname("kern.missing", &value, &size, NULL, 0), ENOENT);
  REFUSED(sysctl((int[]){CTL_KERN, 9999}, 2, &value, &size, NULL, 0), ENOENT);
  REFUSED(sysctlbyname("kern.maxproc", &value, &size, NULL, 0), ENOMEM);
  REFUSED(sysctlbyname("kern.maxproc", NULL, NULL, &value, 1), EINVAL);
  REFUSED(sysctlbyname("kern.maxproc", NULL, NULL, &(int){-1}, sizeof(int)), EINVAL);
}

// A time too large to count must not wrap round into the past.
static void huge_times(void) {
  struct timespec forever = {INT64_MAX, SECOND - 1};
  struct timeval ages = {INT64_MAX, 999999};
  MUST(timer_settime(timer, 0, &(struct itimerspec){forever, forever}, NULL));
  for (int which = ITIMER_REAL; which <= ITIMER_PROF; which++)
    MUST(setitimer(which, &(struct itimerval){ages, ages}, NULL));
  set_soft_limit(RLIMIT_CPU, 1ULL << 62);
  pid_t sleeper = SPAWN(alarm(UINT_MAX), nanosleep(&forever, NULL));
  burn(10 * MILLISECOND);
  usleep(10000);
  kill(sleeper, SIGKILL);
  reap("sleeper", sleeper);
}

// A process can be made to hold only so many signals and timers.
static void floods(void) {
  change_mask(SIG_BLOCK, SIGNALS(SIGRTMIN));
  for (int i = 0; i < 1000000 && sigqueue(getpid(), SIGRTMIN, NO_VALUE) == 0; i++) {
  }
  REFUSED(sigqueue(getpid(), SIGRTMIN, NO_VALUE), EAGAIN);
  for (int i = 0; i < 1000000 && timer_create(CLOCK_REALTIME, NULL, &timer) == 0; i++) {
  }
  REFUSED(timer_create(CLOCK_REALTIME, NULL, &timer), EAGAIN);
}

static void wild_handler(void) {
  handle(SIGUSR1, (void (*)(int))0x7ffffff0, 0);
  raise(SIGUSR1);
}

int main(int argc, char **argv) {
  if (argc > 1)
    errx(1, "an exec succeeded");
  self = argv[0];
  set = SIGNALS(SIGUSR2);
  change_mask(SIG_BLOCK, set);
  MUST(timer_create(CLOCK_MONOTONIC, NULL, &timer));
  MUST(setgroups(1, &(gid_t){5}));

  uintptr_t addresses[] = {16, 0xf0000000, 0xfffffffc};
  for (int i = 0; i < 3; i++) {
    void *bad = escape((void *)addresses[i]);
    signal_pointers(bad);
    time_pointers(bad);
    process_pointers(bad);
  }
  numbers(65);
  numbers(INT_MAX);
  numbers(INT_MIN);
  missing_process(MISSING);
  missing_process(-MISSING);
  missing_process(INT_MIN);
  flags_and_sizes();
  huge_times();
  join(SPAWN(floods()));
  reap("a wild handler", SPAWN(wild_handler()));
}
