#include "checked.h"
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHELL "/bin/sh"

enum { SHELL_DID_NOT_START = 127 << 8 };

// system() ignores the signals of ^C and ^\ while it waits, so that they affect only the command.
static const int KEY_SIGNALS[] = {SIGINT, SIGQUIT};
enum { KEYS = sizeof KEY_SIGNALS / sizeof *KEY_SIGNALS };

static int run_shell(const char *command, const posix_spawnattr_t *attributes) {
  pid_t child;
  char *arguments[] = {"sh", "-c", "--", (char *)command, NULL};
  int error = posix_spawn(&child, SHELL, NULL, attributes, arguments, environ);
  if (error) {
    errno = error;
    return error == EAGAIN || error == ENOMEM ? -1 : SHELL_DID_NOT_START;
  }
  int status;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return -1;
  return status;
}

int system(const char *command) {
  __test_cancel();
  if (!command)
    return access(SHELL, X_OK) == 0;

  posix_spawnattr_t attributes = {.__flags = POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK};
  struct sigaction before[KEYS];
  for (int i = 0; i < KEYS; i++) {
    sigaction(KEY_SIGNALS[i], &(struct sigaction){.sa_handler = SIG_IGN}, &before[i]);
    if (before[i].sa_handler != SIG_IGN)
      sigaddset(&attributes.__defaults, KEY_SIGNALS[i]);
  }
  // Block SIGCHLD, or the program's handler might reap the shell before we do.
  sigset_t child_signal = {0};
  sigaddset(&child_signal, SIGCHLD);
  sigprocmask(SIG_BLOCK, &child_signal, &attributes.__mask);

  int status = run_shell(command, &attributes);

  for (int i = 0; i < KEYS; i++)
    sigaction(KEY_SIGNALS[i], &before[i], NULL);
  sigprocmask(SIG_SETMASK, &attributes.__mask, NULL);
  return status;
}
