// Semaphores and mutexes in memory that processes share.
#include "sharing.h"
#include <pthread.h>
#include <semaphore.h>

enum { WORKERS = 3, ROUNDS = 20000 };

static void named(const char *name) {
  SHOW(sem_open(name, 0) == SEM_FAILED ? -1 : 0);
  SHOW(sem_open(name, O_CREAT, 0600, -1) == SEM_FAILED ? -1 : 0);
  sem_t *gate = sem_open(name, O_CREAT, 0600, 0);
  SHOW(sem_open(name, O_CREAT | O_EXCL, 0600, 0) == SEM_FAILED ? -1 : 0);
  SHOW(sem_open(name, O_CREAT, 0600, 5) == gate);
  SHOW(sem_close(gate));
  SHOW(sem_trywait(gate));

  // The child has it at another address.
  pid_t child = SPAWN({
    MUST(sem_close(gate));
    map_shared(3 * PAGE, READ_WRITE, -1, 0);
    usleep(2000);
    MUST(sem_post(sem_open(name, 0)));
  });
  SHOW(sem_wait(gate));
  join(child);
  SHOW(sem_unlink(name));
  SHOW(sem_unlink(name));
  sem_t *fresh = sem_open(name, O_CREAT, 0600, 1);
  MUST(sem_unlink(name));
  SHOW(fresh != gate && sem_trywait(fresh) == 0);
  SHOW(sem_close(gate));
  SHOW(sem_close(gate));
}

static void counting(void) {
  struct {
    sem_t guard;
    volatile int count;
  } *shared = (void *)map_shared(sizeof *shared, READ_WRITE, -1, 0);
  MUST(sem_init(&shared->guard, 1, 1));
  for (int i = 0; i < WORKERS; i++) {
    SPAWN(for (int round = 0; round < ROUNDS; round++) {
      MUST(sem_wait(&shared->guard));
      shared->count++;
      MUST(sem_post(&shared->guard));
    });
  }
  while (wait(NULL) > 0) {
  }
  SHOW(shared->count == WORKERS * ROUNDS);
}

static void abandoned(void) {
  pthread_mutex_t *mutex = (void *)map_shared(sizeof *mutex, READ_WRITE, -1, 0);
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(mutex, &attributes);
  Pipe locked = new_pipe();
  pid_t owner = SPAWN(pthread_mutex_lock(mutex), put(locked.writer, "x"), usleep(2000));
  await_byte(locked);
  SAY("%s", errno_name(pthread_mutex_lock(mutex)));
  join(owner);
}

static void *map_and_unmap(void *unused) {
  for (int i = 0; i < 500; i++)
    MUST(munmap(map_shared(PAGE, READ_WRITE, -1, 0), PAGE));
  return unused;
}

static void mapping_in_threads(void) {
  pthread_t threads[WORKERS];
  for (int i = 0; i < WORKERS; i++)
    pthread_create(&threads[i], NULL, map_and_unmap, NULL);
  for (int i = 0; i < 10; i++)
    join(SPAWN(map_shared(PAGE, READ_WRITE, -1, 0)));
  for (int i = 0; i < WORKERS; i++)
    pthread_join(threads[i], NULL);
}

int main(void) {
  named(own_name());
  counting();
  abandoned();
  mapping_in_threads();
}
