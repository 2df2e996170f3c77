#pragma once

#include <sys/ipc.h>

typedef unsigned long shmatt_t;

struct shmid_ds {
  struct ipc_perm shm_perm;
  time_t shm_atime;
  time_t shm_dtime;
  time_t shm_ctime;
  size_t shm_segsz;
  pid_t shm_cpid;
  pid_t shm_lpid;
  shmatt_t shm_nattch;
};

#define SHMLBA 4096
#define SHM_FAILED ((void *)-1)

#define SHM_R 0400
#define SHM_W 0200
#define SHM_DEST 01000

#define SHM_RDONLY 010000
#define SHM_RND 020000
#define SHM_REMAP 040000
#define SHM_EXEC 0100000

__BEGIN_DECLS

int shmget(key_t, size_t, int);
void *shmat(int, const void *, int);
int shmdt(const void *);
int shmctl(int, int, struct shmid_ds *);

__END_DECLS
