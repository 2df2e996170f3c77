#pragma once

#include <sys/ipc.h>

typedef unsigned long msgqnum_t;
typedef unsigned long msglen_t;

#include <forkbox/abi/queue_status.h>
#define __msg_cbytes msg_cbytes

// Many programs define struct msgbuf themselves, so it is declared only with _GNU_SOURCE.
#ifdef _GNU_SOURCE
struct msgbuf {
  long mtype;
  char mtext[1];
};
#endif

#include <forkbox/abi/receive_flag.h>

__BEGIN_DECLS

int msgget(key_t, int);
int msgsnd(int, const void *, size_t, int);
ssize_t msgrcv(int, void *, size_t, long, int);
int msgctl(int, int, struct msqid_ds *);

__END_DECLS
