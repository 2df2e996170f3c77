// Locks in shared memory.
#include "pthreads.h"
#include <sys/mman.h>

enum { ROUNDS = 200 };

static struct {
  pthread_mutex_t mutex;
  pthread_cond_t changed;
  pthread_barrier_t barrier;
  sem_t semaphore;
  int count;
} *shared;

static void take_turns(int parity) {
  pthread_barrier_wait(&shared->barrier);
  for (int i = 0; i < ROUNDS; i++) {
    OK(pthread_mutex_lock(&shared->mutex));
    while (shared->count % 2 != parity)
      OK(pthread_cond_wait(&shared->changed, &shared->mutex));
    shared->count++;
    OK(pthread_cond_signal(&shared->changed));
    OK(pthread_mutex_unlock(&shared->mutex));
  }
}

static void die_holding(void) {
  OK(pthread_mutex_lock(&shared->mutex));
  MUST(sem_post(&shared->semaphore));
  usleep(3000);
  raise(SIGKILL);
}

int main(void) {
  shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  pthread_condattr_t condition;
  pthread_barrierattr_t barrier;
  OK(pthread_condattr_init(&condition));
  OK(pthread_condattr_setpshared(&condition, PTHREAD_PROCESS_SHARED));
  OK(pthread_cond_init(&shared->changed, &condition));
  OK(pthread_barrierattr_init(&barrier));
  OK(pthread_barrierattr_setpshared(&barrier, PTHREAD_PROCESS_SHARED));
  OK(pthread_barrier_init(&shared->barrier, &barrier, 2));
  init_mutex(&shared->mutex, PTHREAD_MUTEX_ERRORCHECK, PTHREAD_MUTEX_ROBUST);
  MUST(sem_init(&shared->semaphore, 1, 0));

  pid_t child = SPAWN(take_turns(1));
  take_turns(0);
  join(child);
  SHOW(shared->count);

  child = SPAWN(die_holding());
  MUST(sem_wait(&shared->semaphore));
  TRY(pthread_mutex_lock(&shared->mutex));
  reap("owner", child);
}
