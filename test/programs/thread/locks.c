// Each kind of lock excludes, and fails as it should.
#include "pthreads.h"

enum { THREADS = 4, ROUNDS = 300 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;
static pthread_barrier_t barrier;
static sem_t semaphore;
static int counters[4];
static atomic_int serial, torn;

static void add_slowly(volatile int *counter) {
  int old = *counter;
  sched_yield();
  *counter = old + 1;
}

static void *contend(void *unused) {
  for (int round = 0; round < ROUNDS; round++) {
    OK(pthread_mutex_lock(&mutex));
    add_slowly(&counters[0]);
    OK(pthread_mutex_unlock(&mutex));
    OK(pthread_rwlock_wrlock(&rwlock));
    add_slowly(&counters[1]);
    OK(pthread_rwlock_unlock(&rwlock));
    OK(pthread_rwlock_rdlock(&rwlock));
    int seen = counters[1];
    sched_yield();
    torn += seen != counters[1];
    OK(pthread_rwlock_unlock(&rwlock));
    MUST(sem_wait(&semaphore));
    add_slowly(&counters[2]);
    MUST(sem_post(&semaphore));
    OK(pthread_spin_lock(&spin));
    counters[3]++;
    OK(pthread_spin_unlock(&spin));
    serial += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
  }
  return unused;
}

static void *try_held_locks(void *unused) {
  TRY(pthread_mutex_trylock(&mutex));
  TRY(pthread_mutex_unlock(&mutex));
  TRY(pthread_mutex_timedlock(&mutex, soon(CLOCK_REALTIME)));
  TRY(pthread_mutex_clocklock(&mutex, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC)));
  TRY(pthread_mutex_timedlock(&mutex, &(struct timespec){-1, 0}));
  TRY(pthread_mutex_timedlock(&mutex, &(struct timespec){0, -1}));
  TRY(pthread_rwlock_tryrdlock(&rwlock));
  TRY(pthread_rwlock_timedwrlock(&rwlock, soon(CLOCK_REALTIME)));
  TRY(pthread_spin_trylock(&spin));
  return unused;
}

static void *die_holding(void *unused) {
  OK(pthread_mutex_lock(&mutex));
  return unused;
}

static void check_robust(void) {
  init_mutex(&mutex, PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ROBUST);
  in_thread(die_holding, NULL);
  TRY(pthread_mutex_lock(&mutex));
  TRY(pthread_mutex_consistent(&mutex));
  TRY(pthread_mutex_consistent(&mutex));
  OK(pthread_mutex_unlock(&mutex));
  in_thread(die_holding, NULL);
  TRY(pthread_mutex_trylock(&mutex));
  OK(pthread_mutex_unlock(&mutex));
  TRY(pthread_mutex_lock(&mutex));
}

static pthread_cond_t *condition;
static int waiting, is_open;

static void *await_opening(void *unused) {
  OK(pthread_mutex_lock(&mutex));
  for (waiting++; !is_open;)
    OK(pthread_cond_wait(condition, &mutex));
  OK(pthread_mutex_unlock(&mutex));
  return unused;
}

static void check_conditions(void) {
  pthread_condattr_t attributes;
  OK(pthread_condattr_init(&attributes));
  TRY(pthread_condattr_setclock(&attributes, CLOCK_PROCESS_CPUTIME_ID));
  OK(pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC));
  condition = malloc(sizeof *condition);
  OK(pthread_cond_init(condition, &attributes));
  init_mutex(&mutex, PTHREAD_MUTEX_ERRORCHECK, PTHREAD_MUTEX_STALLED);
  TRY(pthread_cond_wait(condition, &mutex));
  OK(pthread_mutex_lock(&mutex));
  TRY(pthread_cond_timedwait(condition, &mutex, soon(CLOCK_MONOTONIC)));
  TRY(pthread_mutex_lock(&mutex));

  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    threads[i] = start(await_opening, NULL);
  while (waiting < THREADS) {
    OK(pthread_mutex_unlock(&mutex));
    sched_yield();
    OK(pthread_mutex_lock(&mutex));
  }
  is_open = 1;
  OK(pthread_cond_broadcast(condition));
  TRY(pthread_cond_destroy(condition));
  memset(condition, 1, sizeof *condition);
  OK(pthread_mutex_unlock(&mutex));
  for (int i = 0; i < THREADS; i++)
    finish(threads[i]);
  SHOW(all_bytes_are((char *)condition, sizeof *condition, 1));
}

int main(void) {
  OK(pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE));
  TRY(pthread_barrier_init(&barrier, NULL, 0));
  OK(pthread_barrier_init(&barrier, NULL, THREADS));
  MUST(sem_init(&semaphore, 0, 1));
  in_threads(THREADS, contend);
  SAY("%d %d %d %d, %d serial, %d torn", counters[0], counters[1], counters[2], counters[3], serial,
      torn);

  init_mutex(&mutex, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_STALLED);
  OK(pthread_mutex_lock(&mutex));
  TRY(pthread_mutex_lock(&mutex));
  OK(pthread_mutex_unlock(&mutex));
  OK(pthread_rwlock_wrlock(&rwlock));
  TRY(pthread_rwlock_rdlock(&rwlock));
  OK(pthread_spin_lock(&spin));
  in_thread(try_held_locks, NULL);
  TRY(pthread_mutex_destroy(&mutex));
  TRY(pthread_mutex_unlock(&mutex));
  TRY(pthread_mutex_unlock(&mutex));

  SHOW(sem_trywait(&semaphore));
  SHOW(sem_trywait(&semaphore));
  SHOW(sem_timedwait(&semaphore, soon(CLOCK_REALTIME)));
  SHOW(sem_init(&semaphore, 0, -1));
  MUST(sem_init(&semaphore, 0, __INT_MAX__));
  SHOW(sem_post(&semaphore));

  check_robust();
  check_conditions();
}
