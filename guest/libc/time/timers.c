#include "checked.h"
#include "clock.h"
#include "thread_timers.h"
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

// The kernel's timers 0 to 2 are those of setitimer.
static int is_interval_timer(int id) {
  return id >= ITIMER_REAL && id <= ITIMER_PROF;
}

static int id_of(timer_t timer) {
  return is_interval_timer((int)timer) ? -1 : (int)timer;
}

int timer_delete(timer_t timer) {
  if (__delete_thread_timer)
    __delete_thread_timer(id_of(timer));
  return checked(__sys_timer_delete(id_of(timer)));
}

int timer_settime(timer_t timer, int flags, const struct itimerspec *restrict setting,
                  struct itimerspec *restrict old) {
  int result = __sys_timer_settime(id_of(timer), flags, setting, old);
  if (result == 0 && __set_thread_timer)
    __set_thread_timer(id_of(timer), flags, setting);
  return checked(result);
}

int timer_gettime(timer_t timer, struct itimerspec *setting) {
  return checked(__sys_timer_gettime(id_of(timer), setting));
}

int timer_getoverrun(timer_t timer) {
  int overrun = checked(__sys_timer_getoverrun(id_of(timer)));
  return overrun == 0 && __thread_timer_overrun ? __thread_timer_overrun(id_of(timer)) : overrun;
}

static struct timespec to_timespec(struct timeval time) {
  int is_valid = time.tv_usec >= 0 && time.tv_usec < MICROSECONDS_PER_SECOND;
  return (struct timespec){time.tv_sec, is_valid ? time.tv_usec * NANOSECONDS_PER_MICROSECOND : -1};
}

static struct timeval to_timeval(struct timespec time) {
  // Round a time below one microsecond up, since 0 would mean that the timer is disarmed.
  int is_tiny = time.tv_sec == 0 && time.tv_nsec > 0 && time.tv_nsec < NANOSECONDS_PER_MICROSECOND;
  return (struct timeval){time.tv_sec, is_tiny ? 1 : time.tv_nsec / NANOSECONDS_PER_MICROSECOND};
}

static int report(int result, const struct itimerspec *setting, struct itimerval *to) {
  if (result == 0 && to)
    result = __sys_check_range(to, sizeof *to);
  if (result == 0 && to)
    *to = (struct itimerval){to_timeval(setting->it_interval), to_timeval(setting->it_value)};
  return checked(result);
}

int getitimer(int which, struct itimerval *to) {
  struct itimerspec setting;
  int result = !is_interval_timer(which) ? -EINVAL
               : !to                     ? -EFAULT
                                         : __sys_timer_gettime(which, &setting);
  return report(result, &setting, to);
}

int setitimer(int which, const struct itimerval *restrict from, struct itimerval *restrict to) {
  struct itimerspec setting = {0}, old;
  if (from && checked(__sys_check_range(from, sizeof *from)) < 0)
    return -1;
  if (from)
    setting = (struct itimerspec){to_timespec(from->it_interval), to_timespec(from->it_value)};
  int result = is_interval_timer(which) ? __sys_timer_settime(which, 0, &setting, &old) : -EINVAL;
  return report(result, &old, to);
}

unsigned alarm(unsigned seconds) {
  struct itimerval old = {0};
  setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_sec = seconds}, &old);
  struct timeval left = old.it_value;
  return left.tv_sec +
         (left.tv_sec == 0 ? left.tv_usec > 0 : left.tv_usec >= MICROSECONDS_PER_SECOND / 2);
}

useconds_t ualarm(useconds_t time, useconds_t interval) {
  struct itimerval old;
  if (setitimer(ITIMER_REAL, &(struct itimerval){{0, interval}, {0, time}}, &old) < 0)
    return -1;
  return old.it_value.tv_sec * MICROSECONDS_PER_SECOND + old.it_value.tv_usec;
}

int clock_getcpuclockid(pid_t pid, clockid_t *clock) {
  if (__sys_getpgid(pid) < 0)
    return ESRCH;
  *clock = (~(unsigned)pid << 3) | CLOCK_PROCESS_CPUTIME_ID;
  return 0;
}
