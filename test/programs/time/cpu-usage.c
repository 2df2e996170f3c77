// The CPU clocks, clock, getrusage and times count computing, and children once waited for.
#include "processes.h"

#include <sys/times.h>

static long long of_ticks(clock_t ticks) {
  return ticks * SECOND / sysconf(_SC_CLK_TCK);
}

static void own(void) {
  struct tms used;
  clock_t start = times(&used);
  burn(100 * MILLISECOND);
  SHOW(read_clock(CLOCK_THREAD_CPUTIME_ID) >= 100 * MILLISECOND);
  SHOW(clock() >= CLOCKS_PER_SEC / 10);
  SHOW(cpu_time(RUSAGE_SELF) >= 90 * MILLISECOND);
  SHOW(of_ticks(times(&used) - start) >= 70 * MILLISECOND);
  SHOW(of_ticks(used.tms_utime + used.tms_stime) >= 70 * MILLISECOND);
  SHOW(used.tms_utime > 0);
  long long before = read_clock(CLOCK_PROCESS_CPUTIME_ID);
  usleep(100000);
  SHOW(read_clock(CLOCK_PROCESS_CPUTIME_ID) - before < 100 * MILLISECOND);
}

static void children(void) {
  Pipe done = new_pipe(), gate = new_pipe();
  pid_t child = SPAWN(burn(100 * MILLISECOND), put(done.writer, "x"), await_close(gate));
  await_byte(done);
  clockid_t its_clock;
  SHOW_ERROR(clock_getcpuclockid(child, &its_clock));
  SHOW(read_clock(its_clock) >= 100 * MILLISECOND);
  close(gate.writer);
  siginfo_t info;
  MUST(waitid(P_PID, child, &info, WEXITED | WNOWAIT));
  SHOW(cpu_time(RUSAGE_CHILDREN));
  join(child);
  SHOW(cpu_time(RUSAGE_CHILDREN) >= 90 * MILLISECOND);
  struct tms used;
  times(&used);
  SHOW(of_ticks(used.tms_cutime + used.tms_cstime) >= 70 * MILLISECOND);
  SHOW_ERROR(clock_getcpuclockid(child, &its_clock));
}

int main(void) {
  own();
  children();
  struct timespec time;
  SHOW(clock_getres(CLOCK_PROCESS_CPUTIME_ID, &time));
  SHOW(clock_getres(CLOCK_THREAD_CPUTIME_ID, NULL));
  SHOW(clock_settime(CLOCK_MONOTONIC, &time));
}
