// System V shared memory, semaphores and message queues.
#include "sharing.h"
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>

union semun {
  int value;
  struct semid_ds *status;
  unsigned short *values;
};

static int segment = -1, set = -1, queue = -1;
static pid_t creator;

static void remove_all(void) {
  if (getpid() != creator)
    return;
  shmctl(segment, IPC_RMID, NULL);
  semctl(set, 0, IPC_RMID);
  msgctl(queue, IPC_RMID, NULL);
}

static int attachments(void) {
  struct shmid_ds status;
  return shmctl(segment, IPC_STAT, &status) < 0 ? -1 : (int)status.shm_nattch;
}

static void memory(key_t key) {
  SHOW(shmget(key, 100, 0600));
  SHOW(shmget(key, 0, IPC_CREAT | 0600));
  segment = MUST(shmget(key, 100, IPC_CREAT | IPC_EXCL | 0600));
  SHOW(shmget(key, 100, IPC_CREAT | IPC_EXCL | 0600));
  SHOW(shmget(key, 101, 0));
  join(SPAWN(strcpy(shmat(shmget(key, 0, 0), NULL, 0), "outlives its writer")));
  char *bytes = shmat(segment, NULL, 0);
  SAY("%s", bytes);
  join(SPAWN(SHOW(attachments())));
  SHOW((intptr_t)shmat(segment, bytes, 0));
  SHOW(shmdt(bytes + PAGE));

  struct shmid_ds status;
  MUST(shmctl(segment, IPC_STAT, &status));
  SHOW(status.shm_segsz == 100 && status.shm_cpid == getpid() && status.shm_perm.uid == geteuid());
  status.shm_perm.mode = 0400;
  SHOW(shmctl(segment, IPC_SET, &status));
  SHOW((intptr_t)shmat(segment, NULL, 0));
  SHOW(shmdt(shmat(segment, NULL, SHM_RDONLY)));
  SHOW(shmctl(segment, IPC_RMID, NULL));
  SHOW(shmget(key, 0, 0));
  SHOW(attachments());
  SHOW(shmdt(bytes));
  SHOW(attachments());
}

static int change(int index, int by, int flags) {
  return semop(set, &(struct sembuf){index, by, flags}, 1);
}

static void await_waiter(int index, int command) {
  while (MUST(semctl(set, index, command)) == 0)
    usleep(500);
}

static void show_values(void) {
  unsigned short values[2];
  MUST(semctl(set, 0, GETALL, values));
  SAY("values %d %d", values[0], values[1]);
}

static void semaphores(void) {
  SHOW(semget(IPC_PRIVATE, 0, 0600));
  set = MUST(semget(IPC_PRIVATE, 2, 0600));
  SHOW(semctl(set, 0, SETALL, (union semun){.values = ((unsigned short[]){3, 4})}));
  SHOW(semctl(set, 0, SETVAL, 1));
  SHOW(semctl(set, 1, SETVAL, (union semun){.value = 32768}));
  SHOW(semctl(set, 2, GETVAL));
  struct semid_ds status;
  MUST((semctl)(set, 0, IPC_STAT, (union semun){.status = &status}));
  SHOW(status.sem_nsems == 2 && status.sem_otime == 0);
  SHOW(semop(set, (struct sembuf[]){{1, -4, 0}, {0, -2, IPC_NOWAIT}}, 2));
  SHOW(change(1, 32767, 0));
  SHOW(change(2, 1, 0));
  SHOW(semtimedop(set, &(struct sembuf){0, 0, 0}, 1, &(struct timespec){0, 2000000}));
  SHOW(INTERRUPTED(SA_RESTART, change(0, -2, 0)));
  show_values();

  // A waiter sees a zero however brief, and gets a unit before the one who gave it.
  pid_t waiter = SPAWN(MUST(change(0, 0, 0)), MUST(change(1, -5, 0)));
  await_waiter(0, GETZCNT);
  MUST(change(0, -1, 0) || change(0, 1, 0));
  await_waiter(1, GETNCNT);
  MUST(change(1, 1, 0));
  SHOW(change(1, -1, IPC_NOWAIT));
  join(waiter);
  SHOW(semctl(set, 1, GETPID) == waiter);

  pid_t holder = SPAWN(MUST(change(0, -1, SEM_UNDO)), MUST(change(1, -1, 0)));
  await_waiter(1, GETNCNT);
  show_values();
  MUST(kill(holder, SIGKILL));
  reap("holder", holder);
  show_values();

  waiter = SPAWN(SHOW(change(1, -1, SEM_UNDO)));
  await_waiter(1, GETNCNT);
  MUST(semctl(set, 0, IPC_RMID));
  join(waiter);
  SHOW(change(0, 1, 0));
}

static struct {
  long type;
  char text[8192];
} message;

static int post(long type, const char *text) {
  message.type = type;
  return msgsnd(queue, &message, strlen(strcpy(message.text, text)), 0);
}

static void take(long type, size_t size, int flags) {
  int length = msgrcv(queue, &message, size, type, flags);
  if (length < 0)
    SAY("type %ld: %s", type, errno_name(errno));
  else
    SAY("type %ld: %ld \"%.*s\"", type, message.type, length, message.text);
}

static void messages(void) {
  queue = MUST(msgget(IPC_PRIVATE, 0600));
  SHOW(post(0, "no type"));
  SHOW(msgsnd(queue, &message, 8193, 0));
  MUST(post(3, "three") || post(2, "two") || post(1, "one") || post(2, "") || post(5, "five"));
  struct msqid_ds status;
  MUST(msgctl(queue, IPC_STAT, &status));
  SHOW(status.msg_qnum == 5 && status.__msg_cbytes == 15 && status.msg_lspid == getpid());
  take(4, 9, IPC_NOWAIT);
  take(-2, 9, 0);
  take(3, 9, MSG_EXCEPT);
  take(5, 2, 0);
  take(5, 2, MSG_NOERROR);
  take(0, 9, 0);
  take(0, 9, 0);
  SHOW(INTERRUPTED(SA_RESTART, msgrcv(queue, &message, 9, 0, 0)));

  status.msg_qbytes = 4;
  SHOW(msgctl(queue, IPC_SET, &status));
  MUST(post(1, "full"));
  SHOW(msgsnd(queue, &message, 1, IPC_NOWAIT));
  pid_t child = SPAWN(usleep(2000), MUST(post(2, "next")));
  take(1, 9, 0);
  take(2, 9, 0);
  join(child);
  SHOW(msgctl(queue, IPC_RMID, NULL));
  take(0, 9, 0);
}

int main(void) {
  creator = getpid();
  atexit(remove_all);
  close(new_file("key", ""));
  SHOW(ftok("absent", 1));
  SHOW(ftok("key", 1) == ftok("./key", 1) && ftok("key", 1) != ftok("key", 2));
  memory(ftok("key", 1));
  semaphores();
  messages();
}
