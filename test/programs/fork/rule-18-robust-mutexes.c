// A child's exit abandons the robust mutexes that it locked, and not those of its parent.
#include "pthreads.h"
#include <sys/mman.h>

int main(void) {
  pthread_mutex_t *parents =
      mmap(NULL, 2 * sizeof *parents, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  pthread_mutex_t *childs = parents + 1;
  pid_t (*forks[])(void) = {fork, _Fork};
  for (int i = 0; i < 2; i++) {
    init_mutex(parents, PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ROBUST);
    init_mutex(childs, PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ROBUST);
    OK(pthread_mutex_lock(parents));
    pid_t child = MUST(forks[i]());
    if (child == 0) {
      TRY(pthread_mutex_unlock(parents));
      _exit(pthread_mutex_lock(childs));
    }
    join(child);
    TRY(pthread_mutex_trylock(parents));
    TRY(pthread_mutex_trylock(childs));
    TRY(pthread_mutex_unlock(parents));
    OK(pthread_mutex_unlock(childs));
  }
}
