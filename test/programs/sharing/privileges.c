// What one user may do with another's objects, and a queue that is removed under its waiters.
// @uid 0
#include "sharing.h"
#include <mqueue.h>
#include <semaphore.h>
#include <sys/msg.h>
#include <sys/resource.h>
#include <sys/sem.h>
#include <sys/shm.h>

int main(void) {
  struct mq_attr large = {.mq_maxmsg = 100, .mq_msgsize = 10000};
  MUST(mq_open("/queue", O_RDWR | O_CREAT, 0600, &large));
  MUST(shm_open("/memory", O_RDWR | O_CREAT, 0644));
  sem_open("/semaphore", O_CREAT, 0644, 0);
  int segment = MUST(shmget(1, 1, IPC_CREAT | 0600)), set = MUST(semget(1, 1, IPC_CREAT | 0604));
  int queue = MUST(msgget(1, IPC_CREAT | 0604));
  long type = 1;
  MUST(setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){0, 0}));
  SHOW(mlockall(MCL_CURRENT));

  join(SPAWN({
    MUST(setgid(1000) || setuid(1000));
    SHOW(mlock(&type, 1));
    SHOW(mq_open("/other", O_RDWR | O_CREAT, 0600, &large));
    SHOW(mq_unlink("/queue"));
    SHOW(shm_unlink("/memory"));
    SHOW(sem_open("/semaphore", 0) == SEM_FAILED ? -1 : 0);
    SHOW(shmget(1, 1, 0400));
    SHOW(shmctl(segment, IPC_RMID, NULL));
    SHOW(semctl(set, 0, GETVAL));
    SHOW(semctl(set, 0, SETVAL, 1));
    SHOW(msgsnd(queue, &type, 0, 0));
  }));

  // A receiver that waits has its message as soon as it is sent.
  pid_t receiver = SPAWN(SHOW(msgrcv(queue, &type, 0, 1, 0)));
  pid_t other = SPAWN(exit(msgrcv(queue, &type, 0, 2, 0) != -1 || errno != EIDRM));
  usleep(20000);
  MUST(msgsnd(queue, &type, 0, 0) || msgctl(queue, IPC_RMID, NULL));
  join(receiver);
  join(other);
}
