// A deadlock on two global mutexes, and threads that wait on locks in every other kind of variable.
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

typedef struct {
  int balance;
  pthread_mutex_t lock;
} Account;

pthread_mutex_t first, second, forks[2][3];
static struct {
  Account accounts[2];
} bank;
sem_t *ready;
Account *shared;

static void *take(void *lock) {
  pthread_mutex_lock(lock);
  return NULL;
}

static void *cross(void *taken) {
  take(&second);
  sem_post(taken);
  return take(&first);
}

static void *await(void *semaphore) {
  sem_wait(semaphore);
  return NULL;
}

int main(void) {
  pthread_t thread;
  sem_t local, taken;
  ready = calloc(1, sizeof *ready);
  shared = calloc(1, sizeof *shared);
  sem_init(&local, 0, 0);
  sem_init(&taken, 0, 0);
  take(&first), take(&forks[1][2]), take(&bank.accounts[1].lock), take(&shared->lock);
  pthread_create(&thread, NULL, cross, &taken);
  pthread_create(&thread, NULL, take, &forks[1][2]);
  pthread_create(&thread, NULL, take, &bank.accounts[1].lock);
  pthread_create(&thread, NULL, await, ready);
  pthread_create(&thread, NULL, take, &shared->lock);
  pthread_create(&thread, NULL, await, &local);
  sem_wait(&taken);
  take(&second);
}
