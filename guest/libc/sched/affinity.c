// A machine has one CPU, number 0, so the only affinity is the one that every thread has.
#include "checked.h"
#include <sched.h>

// A set is accessed as an array of bytes, since CPU_ALLOC makes sets of any size.
#define BYTES(set) ((unsigned char *)(set))

int __cpu_set_has(size_t cpu, size_t size, const cpu_set_t *set) {
  return cpu / 8 < size && (BYTES(set)[cpu / 8] >> cpu % 8 & 1);
}

void __cpu_set_put(size_t cpu, size_t size, cpu_set_t *set, int is_member) {
  if (cpu / 8 < size && __cpu_set_has(cpu, size, set) != is_member)
    BYTES(set)[cpu / 8] ^= 1 << cpu % 8;
}

int __cpu_set_count(size_t size, const cpu_set_t *set) {
  int count = 0;
  for (size_t i = 0; i < size; i++)
    count += __builtin_popcount(BYTES(set)[i]);
  return count;
}

void __cpu_set_combine(size_t size, cpu_set_t *result, const cpu_set_t *left, char operation,
                       const cpu_set_t *right) {
  for (size_t i = 0; i < size; i++) {
    unsigned char a = BYTES(left)[i], b = BYTES(right)[i];
    BYTES(result)[i] = operation == '&' ? a & b : operation == '|' ? a | b : a ^ b;
  }
}

int sched_getcpu(void) {
  return 0;
}

static int check(pid_t pid, size_t size, const cpu_set_t *set) {
  if (sched_getscheduler(pid) < 0)
    return -ESRCH;
  return size == 0 ? -EINVAL : __sys_check_range(set, size);
}

int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set) {
  if (checked(size % sizeof(long) ? -EINVAL : check(pid, size, set)) < 0)
    return -1;
  CPU_ZERO_S(size, set);
  CPU_SET_S(0, size, set);
  return 0;
}

int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set) {
  return checked(check(pid, size, set) ?: CPU_ISSET_S(0, size, set) ? 0 : -EINVAL);
}
