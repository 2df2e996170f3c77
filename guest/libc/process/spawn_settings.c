// The file actions and attributes that posix_spawn takes.
#include "spawning.h"
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int posix_spawn_file_actions_init(posix_spawn_file_actions_t *list) {
  *list = (posix_spawn_file_actions_t){0};
  return 0;
}

int posix_spawn_file_actions_destroy(posix_spawn_file_actions_t *list) {
  for (int i = 0; i < list->__count; i++)
    free(list->__actions[i].path);
  free(list->__actions);
  return posix_spawn_file_actions_init(list);
}

static int append(posix_spawn_file_actions_t *list, struct __spawn_action action,
                  const char *path) {
  unsigned limit = getdtablesize();
  if ((unsigned)action.fd >= limit || (unsigned)action.source_fd >= limit)
    return EBADF;
  struct __spawn_action *longer = reallocarray(list->__actions, list->__count + 1, sizeof action);
  if (!longer)
    return ENOMEM;
  list->__actions = longer;
  if (path && !(action.path = strdup(path)))
    return ENOMEM;
  longer[list->__count++] = action;
  return 0;
}

int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *list, int fd, const char *path,
                                     int flags, mode_t mode) {
  struct __spawn_action action = {.kind = SPAWN_OPEN, .fd = fd, .flags = flags, .mode = mode};
  return append(list, action, path);
}

int posix_spawn_file_actions_addclose(posix_spawn_file_actions_t *list, int fd) {
  return append(list, (struct __spawn_action){.kind = SPAWN_CLOSE, .fd = fd}, NULL);
}

int posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *list, int from, int to) {
  return append(list, (struct __spawn_action){.kind = SPAWN_DUP2, .fd = to, .source_fd = from},
                NULL);
}

int posix_spawn_file_actions_addchdir(posix_spawn_file_actions_t *list, const char *path) {
  return append(list, (struct __spawn_action){.kind = SPAWN_CHDIR}, path);
}

int posix_spawnattr_init(posix_spawnattr_t *attributes) {
  *attributes = (posix_spawnattr_t){0};
  return 0;
}

int posix_spawnattr_destroy(posix_spawnattr_t *attributes) {
  return posix_spawnattr_init(attributes);
}

int posix_spawnattr_setflags(posix_spawnattr_t *attributes, short flags) {
  if (flags & ~(POSIX_SPAWN_RESETIDS | POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSCHEDPARAM | POSIX_SPAWN_SETSCHEDULER |
                POSIX_SPAWN_USEVFORK | POSIX_SPAWN_SETSID))
    return EINVAL;
  attributes->__flags = flags;
  return 0;
}

int posix_spawnattr_getflags(const posix_spawnattr_t *attributes, short *flags) {
  *flags = attributes->__flags;
  return 0;
}

int posix_spawnattr_setpgroup(posix_spawnattr_t *attributes, pid_t group) {
  attributes->__group = group;
  return 0;
}

int posix_spawnattr_getpgroup(const posix_spawnattr_t *attributes, pid_t *group) {
  *group = attributes->__group;
  return 0;
}

int posix_spawnattr_setsigdefault(posix_spawnattr_t *attributes, const sigset_t *signals) {
  attributes->__defaults = *signals;
  return 0;
}

int posix_spawnattr_getsigdefault(const posix_spawnattr_t *attributes, sigset_t *signals) {
  *signals = attributes->__defaults;
  return 0;
}

int posix_spawnattr_setsigmask(posix_spawnattr_t *attributes, const sigset_t *signals) {
  attributes->__mask = *signals;
  return 0;
}

int posix_spawnattr_getsigmask(const posix_spawnattr_t *attributes, sigset_t *signals) {
  *signals = attributes->__mask;
  return 0;
}

int posix_spawnattr_setschedpolicy(posix_spawnattr_t *attributes, int policy) {
  if (policy != SCHED_OTHER && policy != SCHED_FIFO && policy != SCHED_RR)
    return EINVAL;
  attributes->__policy = policy;
  return 0;
}

int posix_spawnattr_getschedpolicy(const posix_spawnattr_t *attributes, int *policy) {
  *policy = attributes->__policy;
  return 0;
}

int posix_spawnattr_setschedparam(posix_spawnattr_t *attributes,
                                  const struct sched_param *parameters) {
  attributes->__parameters = *parameters;
  return 0;
}

int posix_spawnattr_getschedparam(const posix_spawnattr_t *attributes,
                                  struct sched_param *parameters) {
  *parameters = attributes->__parameters;
  return 0;
}
