// Usage: caller SEED CHILDREN. Each child makes system calls at random, with arguments that are
// often nearly right. calls.h comes from the tables of system calls.
#include "check.h"

#include <stdint.h>
#include <sys/socket.h>
#include <sys/time.h>

enum { CALLS_PER_CHILD = 250, BUFFERS = 8, BUFFER_WORDS = 64 };

static uint64_t state;
static uint32_t buffers[BUFFERS][BUFFER_WORDS], spare[4096];

static uint32_t below(uint32_t limit) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (state >> 33) % limit;
}

#define PICK(...) ((const uint32_t[]){__VA_ARGS__})[below(sizeof((uint32_t[]){__VA_ARGS__}) / 4)]

static uint32_t any_string(void) {
  static const char *const paths[] = {"",          ".",       "..",        "/",    "a",
                                      "a/",        "a/b",     "b",         "/tmp", "/dev/ptmx",
                                      "/dev/tty",  "/q",      "link",      "fifo", "/dev/fd/3",
                                      "/dev/zero", "program", "/dev/pts/0"};
  return (uintptr_t)paths[below(sizeof paths / sizeof *paths)];
}

static uint32_t any_fd(void) {
  return below(8) ? below(14) : PICK(-1, -2, -2, 1023, 1024, INT32_MAX, INT32_MIN);
}

static uint32_t any_pointer(void) {
  uint32_t end = __builtin_wasm_memory_size(0) << 16;
  return below(8) ? (uintptr_t)buffers[below(BUFFERS)]
                  : PICK(0, 0, 0, 1, end - 1, end - 4, end, -4);
}

static uint32_t any_int(void) {
  switch (below(8)) {
  case 0:
    return 1u << below(32);
  case 1:
    return PICK(-1, -2, INT32_MAX, INT32_MIN, 4096, 0777, 0102, 01102, 1030, getpid(), below(70));
  case 2:
    return below(2) ? 0x5400 + below(0x60) : any_pointer();
  default:
    return below(2) ? 0 : below(below(2) ? 4 : 20);
  }
}

static uint32_t any_size(void) {
  return below(8) ? PICK(0, 1, 1, 2, 3, 4, 8, 16, 110, 256, 4096) : any_int();
}

static uint64_t any_long(void) {
  return below(4) ? any_size() : ((uint64_t)any_int() << 32 | any_int());
}

// So that a buffer can pass for iovecs, a time, an address and the like.
static void scramble(uint32_t *buffer) {
  int style = below(4);
  for (int i = 0; i < BUFFER_WORDS; i++)
    buffer[i] = style == 0   ? (i % 2 ? any_size() : any_pointer())
                : style == 1 ? (below(4) ? 0 : any_int())
                : style == 2 ? any_int()
                             : (i % 2 ? 0 : below(14));
}

#include "calls.h"

static void interrupt(int signal) {
  (void)signal;
}

static void run_wild(void) {
  int ends[2];
  escape(spare);
  setpgid(0, 0);
  pipe(ends);
  socketpair(AF_UNIX, below(2) ? SOCK_STREAM : SOCK_DGRAM, 0, ends);
  socket(AF_INET, below(2) ? SOCK_STREAM : SOCK_DGRAM, 0);
  open("b", O_RDWR | O_CREAT, 0755);
  open(".", O_RDONLY);
  open("/dev/ptmx", O_RDWR);
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = interrupt}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, NULL);
  pid_t self = getpid();
  for (int i = 0; i < CALLS_PER_CHILD && getpid() == self; i++) {
    scramble(buffers[below(BUFFERS)]);
    make_call(below(CALL_COUNT));
  }
  _exit(0);
}

int main(int argc, char **argv) {
  if (argc != 3 || !getenv("WILD"))
    return 0; // A child has called exec.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, NULL);
  int children = atoi(argv[2]);
  for (int i = 0; i < children; i++) {
    state = strtoull(argv[1], NULL, 10) * 1000003 + i;
    pid_t child = fork();
    if (child == 0) {
      sigprocmask(SIG_UNBLOCK, &all, NULL);
      run_wild();
    }
    // A child may have put itself beyond the reach of its timer.
    for (int waited = 0; waited < 30 && waitpid(child, NULL, WNOHANG) == 0; waited++)
      usleep(1000);
    kill(-1, SIGKILL);
    while (wait(NULL) > 0) {
    }
  }
}
