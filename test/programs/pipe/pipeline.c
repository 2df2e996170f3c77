// seq | keep odd | square | sum, with far more data than a pipe holds.
#include "check.h"

static void count(void) {
  for (int n = 1; n <= 40000; n++)
    printf("%d\n", n);
}

static void keep_odd(void) {
  for (int n; scanf("%d", &n) == 1;)
    if (n % 2)
      printf("%d\n", n);
}

static void square(void) {
  for (long long n; scanf("%lld", &n) == 1;)
    printf("%lld\n", n * n);
}

static void sum(void) {
  long long total = 0;
  for (long long n; scanf("%lld", &n) == 1;)
    total += n;
  printf("sum %lld\n", total);
}

static void move_fd(int from, int to) {
  MUST(dup2(from, to));
  MUST(close(from));
}

// Starts a stage that reads our stdin, and makes its output our stdin.
static pid_t pipe_from(void (*stage)(void)) {
  Pipe link = new_pipe();
  pid_t child = SPAWN(close(link.reader), move_fd(link.writer, STDOUT_FILENO), stage());
  close(link.writer);
  move_fd(link.reader, STDIN_FILENO);
  return child;
}

int main(void) {
  pid_t first = pipe_from(count), second = pipe_from(keep_odd), third = pipe_from(square);
  reap("sum", SPAWN(sum()));
  reap("count", first);
  reap("keep odd", second);
  reap("square", third);
}
