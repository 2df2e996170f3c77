// Helpers for the tests of exec, signals, timers and limits. Include this in place of check.h.
#pragma once
#include "check.h"

#include <sys/resource.h>
#include <sys/time.h>

// These two are silent when all is well. They suit programs whose output Linux cannot supply.
#define EXPECT(condition) ((condition) ? 0 : SAY("line %d: not %s", __LINE__, #condition))
#define REFUSED(call, error) refused(#call, (errno = 0, (call)), error)

// For a call that returns its error number.
#define SHOW_ERROR(call) show_error(#call, (call))

#define SIGNALS(...) signal_set((const int[]){__VA_ARGS__, 0})
#define STRINGS(...) ((char *[]){__VA_ARGS__, NULL})

// Nanoseconds.
#define MILLISECOND 1000000LL
#define SECOND 1000000000LL

static inline void refused(const char *call, long long result, int expected) {
  if (result != -1 || errno != expected)
    SAY("%s = %lld %s, not -1 %s", call, result, errno_name(errno), errno_name(expected));
}

static inline void show_error(const char *call, int error) {
  SAY("%s = %s", call, error ? errno_name(error) : "0");
}

static inline sigset_t signal_set(const int *signals) {
  sigset_t set;
  sigemptyset(&set);
  for (; *signals; signals++)
    MUST(sigaddset(&set, *signals));
  return set;
}

static inline void change_mask(int how, sigset_t set) {
  MUST(sigprocmask(how, &set, NULL));
}

static inline void show_set(const char *what, sigset_t set) {
  printf("%s:", what);
  for (int signal = 1; signal <= SIGRTMAX; signal++)
    if (sigismember(&set, signal) == 1)
      printf(" %d", signal);
  SAY(".");
}

static inline void show_mask(const char *what) {
  sigset_t set;
  MUST(sigprocmask(SIG_BLOCK, NULL, &set));
  show_set(what, set);
}

static inline void show_pending(const char *what) {
  sigset_t set;
  MUST(sigpending(&set));
  show_set(what, set);
}

static inline void do_nothing(int signal) {
  (void)signal;
}

static inline void handle(int signal, void (*handler)(int), int flags) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
  MUST(sigaction(signal, &action, NULL));
}

static inline void handle_with_info(int signal, void (*handler)(int, siginfo_t *, void *)) {
  struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO};
  MUST(sigaction(signal, &action, NULL));
}

static inline const char *disposition(int signal) {
  struct sigaction action;
  MUST(sigaction(signal, NULL, &action));
  return action.sa_handler == SIG_DFL   ? "default"
         : action.sa_handler == SIG_IGN ? "ignored"
                                        : "caught";
}

// Waits for a signal that is blocked.
static inline siginfo_t accept_signal(int signal) {
  sigset_t set = SIGNALS(signal);
  siginfo_t info;
  MUST(sigwaitinfo(&set, &info));
  return info;
}

// Repeats the timer's signal, so that one arrives during a call however late the call starts.
// 0 stops it.
static inline void tick_every(int timer, long long nanoseconds) {
  struct timeval period = {nanoseconds / SECOND, nanoseconds % SECOND / 1000};
  MUST(setitimer(timer, &(struct itimerval){period, period}, NULL));
}

static inline long long nanoseconds_of(struct timeval time) {
  return time.tv_sec * SECOND + time.tv_usec * 1000LL;
}

static inline struct itimerval interval_timer(int timer) {
  struct itimerval setting;
  MUST(getitimer(timer, &setting));
  return setting;
}

static inline struct timespec timespec_of(long long nanoseconds) {
  return (struct timespec){nanoseconds / SECOND, nanoseconds % SECOND};
}

static inline long long read_clock(clockid_t clock) {
  struct timespec time;
  MUST(clock_gettime(clock, &time));
  return time.tv_sec * SECOND + time.tv_nsec;
}

// Computes until this process has used that much more CPU time.
static inline void burn(long long nanoseconds) {
  long long end = read_clock(CLOCK_PROCESS_CPUTIME_ID) + nanoseconds;
  while (read_clock(CLOCK_PROCESS_CPUTIME_ID) < end)
    for (volatile int i = 0; i < 100000; i++) {
    }
}

static inline long long cpu_time_of(struct rusage usage) {
  return nanoseconds_of(usage.ru_utime) + nanoseconds_of(usage.ru_stime);
}

static inline long long cpu_time(int who) {
  struct rusage usage;
  MUST(getrusage(who, &usage));
  return cpu_time_of(usage);
}

static inline struct rlimit limit_of(int resource) {
  struct rlimit limit;
  MUST(getrlimit(resource, &limit));
  return limit;
}

static inline int set_limit(int resource, rlim_t soft, rlim_t hard) {
  return setrlimit(resource, &(struct rlimit){soft, hard});
}

static inline void set_soft_limit(int resource, rlim_t soft) {
  MUST(set_limit(resource, soft, limit_of(resource).rlim_max));
}

static inline int is_open(int fd) {
  return fcntl(fd, F_GETFD) != -1;
}

static inline void install_text(const char *path, const char *text, mode_t mode) {
  MUST(close(new_file(path, text)));
  MUST(chmod(path, mode));
}

static inline void install_copy(const char *path, const char *original, mode_t mode) {
  static char block[65536];
  int from = MUST(open(original, O_RDONLY)), to = new_file(path, "");
  for (int length; (length = MUST(read(from, block, sizeof block))) > 0;)
    MUST(write(to, block, length));
  MUST(close(from));
  MUST(close(to));
  MUST(chmod(path, mode));
}

// Children that stay alive until they are dismissed.
typedef struct {
  Pipe gate;
  int size;
} Crowd;

// Forks until that fails, which has to be with EAGAIN.
static inline Crowd gather_crowd(void) {
  Crowd crowd = {new_pipe(), 0};
  pid_t child;
  while ((child = fork()) > 0)
    crowd.size++;
  if (child == 0)
    await_close(crowd.gate), _exit(0);
  if (errno != EAGAIN)
    err(1, "fork");
  return crowd;
}

static inline int dismiss(Crowd crowd) {
  await_close(crowd.gate);
  MUST(close(crowd.gate.reader));
  for (int i = 0; i < crowd.size; i++)
    MUST(wait(NULL));
  return crowd.size;
}

static inline int room_for_children(void) {
  return dismiss(gather_crowd());
}
