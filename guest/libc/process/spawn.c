// posix_spawn is vfork and exec, so it copies no memory.
#include "checked.h"
#include "spawning.h"
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXEC_FAILED = 127 };

static int perform(const struct __spawn_action *action) {
  switch (action->kind) {
  case SPAWN_CLOSE:
    close(action->fd);
    return 0;
  case SPAWN_CHDIR:
    return chdir(action->path);
  case SPAWN_DUP2:
    if (action->source_fd == action->fd)
      return fcntl(action->fd, F_SETFD, 0);
    return dup2(action->source_fd, action->fd);
  case SPAWN_OPEN:
    break;
  }
  close(action->fd);
  int opened = open(action->path, action->flags, action->mode);
  if (opened < 0 || opened == action->fd)
    return opened;
  return dup2(opened, action->fd) < 0 ? -1 : close(opened);
}

static int apply(const posix_spawnattr_t *attributes) {
  short flags = attributes->__flags;
  // Reset caught signals to their defaults: a handler in the child would run in the parent's
  // memory.
  for (int number = 1; number < NSIG; number++) {
    struct sigaction action;
    int resets = (flags & POSIX_SPAWN_SETSIGDEF) && sigismember(&attributes->__defaults, number);
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL &&
        (resets || action.sa_handler != SIG_IGN))
      signal(number, SIG_DFL);
  }
  if (flags & (POSIX_SPAWN_SETSCHEDULER | POSIX_SPAWN_SETSCHEDPARAM)) {
    int policy = flags & POSIX_SPAWN_SETSCHEDULER ? attributes->__policy : sched_getscheduler(0);
    if (sched_setscheduler(0, policy, &attributes->__parameters) < 0)
      return -1;
  }
  if ((flags & POSIX_SPAWN_SETSID) && setsid() < 0)
    return -1;
  if ((flags & POSIX_SPAWN_SETPGROUP) && setpgid(0, attributes->__group) < 0)
    return -1;
  if ((flags & POSIX_SPAWN_RESETIDS) && (setegid(getgid()) < 0 || seteuid(getuid()) < 0))
    return -1;
  return 0;
}

static int prepare_child(const posix_spawn_file_actions_t *actions,
                         const posix_spawnattr_t *attributes, const sigset_t *parent_mask) {
  if (apply(attributes) < 0)
    return -1;
  for (int i = 0; actions && i < actions->__count; i++)
    if (perform(&actions->__actions[i]) < 0)
      return -1;
  int sets_mask = attributes->__flags & POSIX_SPAWN_SETSIGMASK;
  return sigprocmask(SIG_SETMASK, sets_mask ? &attributes->__mask : parent_mask, NULL);
}

static int spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *attributes, char *const argv[], char *const envp[],
                 int searches) {
  static const posix_spawnattr_t defaults;
  int saved_errno = errno;
  sigset_t all, mask;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &mask);

  // The child of vfork shares our memory, so it reports a failure by setting this variable.
  volatile int error = 0;
  pid_t child = vfork();
  if (child == 0) {
    if (prepare_child(actions, attributes ? attributes : &defaults, &mask) == 0)
      searches ? __search_path(path, argv, envp, 0) : execve(path, argv, envp);
    error = errno;
    _exit(EXEC_FAILED);
  }
  if (child < 0)
    error = errno;
  else if (error)
    __sys_wait4(child, NULL, 0, NULL);
  else if (pid)
    *pid = child;

  sigprocmask(SIG_SETMASK, &mask, NULL);
  errno = saved_errno;
  return error;
}

int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *actions,
                const posix_spawnattr_t *attributes, char *const argv[], char *const envp[]) {
  return spawn(pid, path, actions, attributes, argv, envp, 0);
}

int posix_spawnp(pid_t *pid, const char *name, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *attributes, char *const argv[], char *const envp[]) {
  return spawn(pid, name, actions, attributes, argv, envp, 1);
}
