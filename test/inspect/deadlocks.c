// Gets into the deadlock that argv[1] names.
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *lock(void *unused) {
  pthread_mutex_lock(&mutex);
  return unused;
}

int main(int argc, char **argv) {
#define IS(name) (strcmp(argv[argc - 1], name) == 0)
  static char bytes[100000];
  int ends[2];
  pthread_t thread;
  pipe(ends);

  if (IS("read") || IS("orphan")) {
    if (fork() == 0)
      read(ends[0], bytes, 1);
    close(ends[1]);
  } else if (IS("write")) {
    write(ends[1], bytes, sizeof bytes);
  } else if (IS("poll")) {
    poll(&(struct pollfd){.fd = ends[0], .events = POLLIN}, 1, -1);
  } else if (IS("mutex")) {
    lock(NULL);
    pthread_create(&thread, NULL, lock, NULL);
    pthread_join(thread, NULL);
  } else if (IS("relock")) {
    lock(lock(NULL));
  } else if (IS("abandoned")) {
    pthread_create(&thread, NULL, lock, NULL);
    pthread_join(thread, NULL);
    lock(NULL);
  } else if (IS("condition")) {
    static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    lock(NULL);
    pthread_cond_wait(&condition, &mutex);
  } else if (IS("semaphore")) {
    sem_t semaphore;
    sem_init(&semaphore, 0, 0);
    sem_wait(&semaphore);
  } else if (IS("rwlock")) {
    static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
    pthread_rwlock_rdlock(&rwlock);
    pthread_rwlock_wrlock(&rwlock);
  } else if (IS("record")) {
    int fd = creat("a\033b", 0600);
    lockf(fd, F_LOCK, 0);
    if (fork() == 0)
      lockf(fd, F_LOCK, 0);
  } else if (IS("flock")) {
    flock(creat("lock", 0600), LOCK_EX);
    flock(creat("lock", 0600), LOCK_EX);
  } else if (IS("stopped")) {
    raise(SIGSTOP);
  }
  return IS("orphan") ? 7 : wait(NULL);
}
