// counter++ is a read, an addition and a write. A thread that is
// preempted between them later writes an old value, and wipes out
// what the other thread did meanwhile.
#include <pthread.h>
#include <stdio.h>

enum { ROUNDS = 200000 };

static int careless, careful;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void *count(void *unused) {
  for (int i = 0; i < ROUNDS; i++)
    careless++;

  for (int i = 0; i < ROUNDS; i++) {
    pthread_mutex_lock(&lock);
    careful++;
    pthread_mutex_unlock(&lock);
  }
  return unused;
}

int main(void) {
  pthread_t first, second;
  pthread_create(&first, NULL, count, NULL);
  pthread_create(&second, NULL, count, NULL);
  pthread_join(first, NULL);
  pthread_join(second, NULL);
  printf("With a lock: %d\nWithout:     %d\n", careful, careless);
}
