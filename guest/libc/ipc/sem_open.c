// A named semaphore is a sem_t in a file, which each process maps once.
#include "checked.h"
#include "shm_path.h"
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREFIX "sem."

struct named {
  struct named *next;
  ino_t file;
  sem_t *semaphore;
  unsigned openings;
};

static struct named *opened;
static pthread_mutex_t opened_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) {
  pthread_mutex_lock(&opened_lock);
}

static void unlock(void) {
  pthread_mutex_unlock(&opened_lock);
}

// This runs after the constructor in memory/pages.c, so fork takes our lock before that file's.
// sem_open takes the two locks in the same order.
__attribute__((constructor(91))) static void lock_around_fork(void) {
  pthread_atfork(lock, unlock, unlock);
}

// Creates the semaphore's file under a temporary name and then links it to `path`, so no process
// sees it half written. Returns a descriptor, or -1 with errno set.
static int create(const char *path, mode_t mode, unsigned value) {
  sem_t semaphore;
  if (sem_init(&semaphore, 1, value) < 0)
    return -1;
  char draft[SHM_PATH_MAX];
  int fd;
  do {
    snprintf(draft, sizeof draft, SHM_DIRECTORY "." PREFIX "%08x", arc4random());
    fd = open(draft, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (fd < 0 && errno == EEXIST);
  if (fd < 0)
    return -1;
  int error = write(fd, &semaphore, sizeof semaphore) < 0 || link(draft, path) < 0 ? errno : 0;
  unlink(draft);
  if (error)
    close(fd);
  return checked(error ? -error : fd);
}

static int open_or_create(const char *path, int flags, mode_t mode, unsigned value) {
  if ((flags & O_CREAT) && (flags & O_EXCL))
    return create(path, mode, value);
  for (;;) {
    int fd = open(path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (fd >= 0 || errno != ENOENT || !(flags & O_CREAT))
      return fd;
    fd = create(path, mode, value);
    if (fd >= 0 || errno != EEXIST)
      return fd;
  }
}

static sem_t *attach(int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0)
    return SEM_FAILED;
  for (struct named *named = opened; named; named = named->next) {
    if (named->file == status.st_ino) {
      named->openings++;
      return named->semaphore;
    }
  }
  struct named *named = malloc(sizeof *named);
  sem_t *semaphore =
      named ? mmap(NULL, sizeof *semaphore, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0) : MAP_FAILED;
  if (semaphore == MAP_FAILED) {
    free(named);
    return SEM_FAILED;
  }
  *named = (struct named){opened, status.st_ino, semaphore, 1};
  opened = named;
  return semaphore;
}

sem_t *sem_open(const char *name, int flags, ...) {
  mode_t mode = 0;
  unsigned value = 0;
  va_list rest;
  va_start(rest, flags);
  if ((flags & O_CREAT) && rest) {
    mode = va_arg(rest, mode_t);
    value = va_arg(rest, unsigned);
  }
  va_end(rest);
  char path[SHM_PATH_MAX];
  if (__shm_path(path, PREFIX, name) < 0)
    return SEM_FAILED;

  int state;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
  sem_t *semaphore = SEM_FAILED;
  int fd = open_or_create(path, flags, mode, value);
  if (fd >= 0) {
    lock();
    semaphore = attach(fd);
    unlock();
    close(fd);
  }
  pthread_setcancelstate(state, NULL);
  return semaphore;
}

int sem_close(sem_t *semaphore) {
  lock();
  struct named **link = &opened;
  while (*link && (*link)->semaphore != semaphore)
    link = &(*link)->next;
  struct named *named = *link;
  int result = named ? 0 : -EINVAL;
  if (named && --named->openings == 0) {
    *link = named->next;
    munmap(semaphore, sizeof *semaphore);
    free(named);
  }
  unlock();
  return checked(result);
}

int sem_unlink(const char *name) {
  return __shm_remove(PREFIX, name);
}
