// What a signal does to a wait, and the masks of ppoll and pselect.
#include "check.h"
#include <poll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/time.h>

static volatile sig_atomic_t handled;
static volatile int wake_fd = -1;

static void handle(int signal) {
  (void)signal;
  handled++;
  if (wake_fd >= 0)
    send(wake_fd, "x", 1, 0);
}

int main(void) {
  MUST(sigaction(SIGALRM, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_RESTART}, NULL));
  sigset_t none, alarms, after;
  sigemptyset(&none);
  sigemptyset(&alarms);
  sigaddset(&alarms, SIGALRM);
  MUST(sigprocmask(SIG_BLOCK, &alarms, NULL));
  raise(SIGALRM);
  SHOW(ppoll(NULL, 0, &(struct timespec){0, 1000000}, &alarms));
  SHOW(ppoll(NULL, 0, NULL, &none));
  raise(SIGALRM);
  SHOW(pselect(0, NULL, NULL, NULL, NULL, &none));
  raise(SIGALRM);
  SHOW(ppoll(NULL, 0, &(struct timespec){0, 0}, &none));
  SHOW(handled);
  MUST(sigprocmask(SIG_UNBLOCK, &alarms, &after));
  SHOW(sigismember(&after, SIGALRM));

  // SA_RESTART restarts recv, unless that has a timeout or has received something.
  char text[10];
  int ends[2];
  MUST(socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
  MUST(setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL));
  SHOW(poll(NULL, 0, -1));
  put(ends[1], "part");
  SHOW(recv(ends[0], text, sizeof text, MSG_WAITALL));
  MUST(setsockopt(ends[1], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){100, 0},
                  sizeof(struct timeval)));
  SHOW(read(ends[1], text, 1));
  wake_fd = ends[1];
  SHOW(recv(ends[0], text, 1, 0));
}
