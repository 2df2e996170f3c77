// fork fails when the machine would exceed KERN_MAXPROC. The last ten are the super user's.
// @uid 0
// @maxProcesses 30
#include "processes.h"

#include <sys/sysctl.h>

static int maxproc(void) {
  int name[] = {CTL_KERN, KERN_MAXPROC}, value = 0, by_name = 0;
  size_t size = sizeof value;
  MUST(sysctl(name, 2, &value, &size, NULL, 0));
  MUST(sysctlbyname("kern.maxproc", &by_name, &size, NULL, 0));
  EXPECT(size == sizeof value && value == by_name);
  return value;
}

static int set_maxproc(int value) {
  return sysctlbyname("kern.maxproc", NULL, NULL, &value, sizeof value);
}

static void as_user(void) {
  MUST(setuid(100));
  SAY("a user has room for %d", room_for_children());
  REFUSED(set_maxproc(25), EPERM);
}

static void reserve(void) {
  Pipe full = new_pipe(), gate = new_pipe();
  pid_t user = SPAWN({
    MUST(setuid(100));
    close(gate.writer);
    Crowd crowd = gather_crowd();
    put(full.writer, "x");
    await_byte(gate);
    dismiss(crowd);
  });
  await_byte(full);
  join(SPAWN(MUST(setuid(101)), REFUSED(fork(), EAGAIN)));
  SAY("once users are refused, the super user has room for %d", room_for_children());
  put(gate.writer, "x");
  join(user);
}

int main(void) {
  SHOW(maxproc());
  SHOW(room_for_children());
  join(SPAWN(as_user()));
  reserve();
  SHOW(set_maxproc(15));
  SHOW(maxproc());
  SHOW(room_for_children());
  join(SPAWN(as_user()));
}
