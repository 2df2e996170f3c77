#include "checked.h"
#include <sys/msg.h>

int msgget(key_t key, int flags) {
  return checked(__sys_msg_get(key, flags));
}

int msgsnd(int id, const void *message, size_t length, int flags) {
  __test_cancel();
  return checked(__sys_msg_send(id, message, length, flags));
}

ssize_t msgrcv(int id, void *buffer, size_t size, long type, int flags) {
  __test_cancel();
  return checked(__sys_msg_receive(id, buffer, size, type, flags));
}

int msgctl(int id, int command, struct msqid_ds *status) {
  return checked(__sys_msg_control(id, command, status));
}
