#pragma once

#include <sys/ipc.h>

typedef unsigned long shmatt_t;

#include <forkbox/abi/segment_status.h>

#define SHMLBA 4096
#define SHM_FAILED ((void *)-1)

#include <forkbox/abi/segment_mode.h>

#include <forkbox/abi/attach_flag.h>

__BEGIN_DECLS

int shmget(key_t, size_t, int);
void *shmat(int, const void *, int);
int shmdt(const void *);
int shmctl(int, int, struct shmid_ds *);

__END_DECLS
