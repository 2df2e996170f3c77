// A handler makes a blocked call fail with EINTR, return what it has done, or start again.
#include "processes.h"

#include <sys/uio.h>

static char big[1 << 20];
static Pipe channel;
static volatile int ticks;
static void (*volatile on_fifth_tick)(void);

static void tick(int signal) {
  (void)signal;
  if (++ticks == 5 && on_fifth_tick)
    on_fifth_tick();
}

static void start_ticking(int flags, void (*action)(void)) {
  tick_every(ITIMER_REAL, 0);
  ticks = 0;
  on_fifth_tick = action;
  handle(SIGALRM, tick, flags);
  tick_every(ITIMER_REAL, 2 * MILLISECOND);
}

static void feed(void) {
  put(channel.writer, "abc");
}

static void drain(void) {
  MUST(read(channel.reader, big, sizeof big));
}

static void sleeps_never_restart(void) {
  struct timespec request = {1000, 0}, left = {0};
  SHOW(pause());
  SHOW(nanosleep(&request, &left));
  SHOW(left.tv_sec > 900 && left.tv_sec <= 1000);
  SHOW_ERROR(clock_nanosleep(CLOCK_MONOTONIC, 0, &request, NULL));
  SHOW(sleep(1000) > 900);
  request.tv_sec = time(NULL) + 1000;
  left.tv_sec = -5;
  SHOW_ERROR(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &request, &left));
  SHOW(left.tv_sec);

  long long start = read_clock(CLOCK_MONOTONIC);
  left = timespec_of(30 * MILLISECOND);
  while (nanosleep(&left, &left) == -1) {
  }
  SHOW(read_clock(CLOCK_MONOTONIC) - start >= 30 * MILLISECOND);
}

static void broken_pipe(void) {
  close(channel.reader);
  ticks = 0;
  handle(SIGPIPE, tick, SA_RESTART);
  SHOW(write(channel.writer, "x", 1));
  SHOW(ticks);
  change_mask(SIG_BLOCK, SIGNALS(SIGPIPE));
  SHOW(write(channel.writer, "x", 1));
  show_pending("pending");
}

int main(void) {
  channel = new_pipe();
  pid_t child = SPAWN(pause());
  MUST(mkfifo("fifo", 0600));

  SAY("without SA_RESTART:");
  start_ticking(0, NULL);
  SHOW(read(channel.reader, big, 10));
  SHOW(readv(channel.reader, &(struct iovec){big, 10}, 1));
  SHOW(waitpid(child, NULL, 0));
  SHOW(open("fifo", O_RDONLY));
  FILE *stream = fdopen(channel.reader, "r");
  SHOW(fgetc(stream));
  SHOW(ferror(stream) && !feof(stream));
  ssize_t partial = write(channel.writer, big, sizeof big);
  SHOW(partial > 0 && partial < (ssize_t)sizeof big);
  SHOW(write(channel.writer, big, 4096));

  SAY("with SA_RESTART:");
  start_ticking(SA_RESTART, drain);
  SHOW(write(channel.writer, big, 4096));
  SHOW(read(channel.reader, big, sizeof big));
  start_ticking(SA_RESTART, feed);
  SHOW(read(channel.reader, big, 10));
  start_ticking(SA_RESTART, NULL);
  SHOW(write(channel.writer, big, sizeof big) == partial);
  sleeps_never_restart();
  pid_t killer = SPAWN(usleep(20000), kill(child, SIGTERM));
  reap("wait", child);
  signal(SIGALRM, tick);
  join(killer);
  reap("signal() restarts too", SPAWN(usleep(20000)));
  tick_every(ITIMER_REAL, 0);
  broken_pipe();
}
