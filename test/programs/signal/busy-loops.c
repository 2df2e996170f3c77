// Handlers interrupt code that makes no calls, may themselves block, and disturb nothing.
#include "processes.h"

static volatile sig_atomic_t ticks, inner_done;
static Pipe request, reply;

static void scribble(int signal) {
  char junk[2048];
  memset(escape(junk), signal, sizeof junk);
  ticks++;
}

// A leaf function keeps its array below the stack pointer.
static __attribute__((noinline)) double compute(void) {
  volatile unsigned cells[16] = {0};
  unsigned long long hash = 1;
  double sum = 0;
  for (unsigned i = 0; i < 200000; i++) {
    hash = hash * 6364136223846793005ULL + cells[i % 16];
    cells[i % 13] = hash >> 40;
    sum += hash >> 50;
  }
  return sum;
}

static int fibonacci(int n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void undisturbed(void) {
  volatile int n = 22;
  double expected = compute();
  int wrong = 0;
  handle(SIGALRM, scribble, SA_RESTART);
  tick_every(ITIMER_REAL, MILLISECOND);
  while (ticks < 25)
    wrong += compute() != expected;
  while (ticks < 50)
    wrong += fibonacci(n) != 17711;
  tick_every(ITIMER_REAL, 0);
  SHOW(wrong);
}

static void inner(int signal) {
  inner_done = signal;
}

static void outer(int signal) {
  put(request.writer, "x");
  while (!inner_done) {
  }
  SAY("handler %d was interrupted by %d", signal, inner_done);
  put(request.writer, "x");
  show_read("it blocked for", reply.reader, 10);
  usleep(1000);
  ticks = 1;
}

static void nested(void) {
  request = new_pipe(), reply = new_pipe();
  ticks = 0;
  handle(SIGUSR1, outer, 0);
  handle(SIGUSR2, inner, 0);
  pid_t child = SPAWN({
    usleep(5000);
    kill(getppid(), SIGUSR1);
    await_byte(request);
    kill(getppid(), SIGUSR2);
    await_byte(request);
    put(reply.writer, "a reply");
  });
  while (!ticks) {
  }
  join(child);
}

static void nap(int signal) {
  usleep(signal * 100);
}

// The handler's own sleep must not be mistaken for the one it interrupted.
static void sleep_within_sleep(void) {
  struct timespec left;
  handle(SIGALRM, nap, 0);
  tick_every(ITIMER_REAL, 20 * MILLISECOND);
  int result = nanosleep(&(struct timespec){1000, 0}, &left);
  tick_every(ITIMER_REAL, 0);
  SHOW(result == -1 && left.tv_sec > 900);
}

static void ping_pong(void) {
  sigset_t none = SIGNALS(0);
  ticks = 0;
  handle(SIGUSR1, scribble, 0);
  change_mask(SIG_BLOCK, SIGNALS(SIGUSR1));
  pid_t child = SPAWN(while (ticks < 1000) sigsuspend(&none), kill(getppid(), SIGUSR1));
  while (ticks < 1000)
    kill(child, SIGUSR1), sigsuspend(&none);
  join(child);
  SHOW(ticks);
}

int main(void) {
  undisturbed();
  nested();
  sleep_within_sleep();
  ping_pong();
}
