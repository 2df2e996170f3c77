// A child that has ended stays as a zombie until its parent waits
// for it. A child whose parent has ended is an orphan, and init
// adopts it.
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *state(pid_t pid) {
  return kill(pid, 0) == 0 ? "still exists" : "is gone";
}

int main(void) {
  pid_t child = fork();
  if (child == 0)
    return 42;

  siginfo_t info;
  waitid(P_PID, child, &info,
         WEXITED | WNOWAIT); // Waits, but leaves the zombie.
  printf("The child has exited, and %s.\n", state(child));
  int status;
  waitpid(child, &status, 0);
  printf("Its status was %d, and now it %s.\n", WEXITSTATUS(status),
         state(child));
  fflush(stdout);

  pid_t parent = getpid();
  if (fork() == 0) {
    while (getppid() == parent)
      usleep(1000);
    printf("The orphan's parent is now pid %d.\n", getppid());
  }
}
