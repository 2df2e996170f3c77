// What any user may ask and set of the scheduler.
#include "../check.h"
#include <spawn.h>

#define PRIORITY(n) (&(struct sched_param){.sched_priority = n})

enum { NOBODY = 0x7ffffff0 };

static void sets_of_cpus(void) {
  cpu_set_t a, b, result;
  CPU_ZERO(&a);
  CPU_ZERO(&b);
  SHOW(sched_setaffinity(0, sizeof a, &a));
  CPU_SET(1, &a);
  CPU_SET(1, &a);
  CPU_SET(700, &a);
  CPU_SET(700, &b);
  CPU_SET(9, &b);
  CPU_AND(&result, &a, &b);
  SAY("and: %d, with 700: %d", CPU_COUNT(&result), !!CPU_ISSET(700, &result));
  CPU_OR(&result, &a, &b);
  SAY("or: %d", CPU_COUNT(&result));
  CPU_XOR(&result, &a, &b);
  CPU_CLR(9, &result);
  CPU_CLR(700, &a);
  SAY("xor: %d, equal: %d", CPU_COUNT(&result), CPU_EQUAL(&result, &a));

  cpu_set_t *large = CPU_ALLOC(2000);
  size_t size = CPU_ALLOC_SIZE(2000);
  SHOW(sched_getaffinity(0, size, large));
  SHOW(!!CPU_ISSET_S(sched_getcpu(), size, large));
  SHOW(sched_setaffinity(0, size, large));
  SHOW(sched_getaffinity(NOBODY, size, large));
  CPU_FREE(large);
}

int main(int argc, char **argv) {
  if (argc > 1)
    return sched_getscheduler(0);
  SHOW(sched_get_priority_min(SCHED_FIFO));
  SHOW(sched_get_priority_max(SCHED_RR));
  SHOW(sched_get_priority_max(SCHED_OTHER));
  SHOW(sched_get_priority_min(-1));

  struct sched_param parameters = {.sched_priority = 7};
  struct timespec interval;
  SHOW(sched_getscheduler(0));
  SHOW(sched_getparam(getpid(), &parameters) + parameters.sched_priority);
  SHOW(sched_getparam(NOBODY, &parameters));
  SHOW(sched_getscheduler(-1));
  SHOW(sched_setparam(0, PRIORITY(1)));
  SHOW(sched_setscheduler(0, SCHED_FIFO, PRIORITY(100)));
  SHOW(sched_setscheduler(0, SCHED_BATCH, escape(NULL)));
  SHOW(sched_setscheduler(0, SCHED_BATCH, escape((void *)16)));
  SHOW(sched_setscheduler(0, SCHED_BATCH, PRIORITY(0)));
  SHOW(sched_rr_get_interval(0, &interval));
  SHOW(sched_rr_get_interval(NOBODY, &interval));
  reap("forked", SPAWN(exit(sched_getscheduler(0))));

  pid_t child;
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  SHOW(posix_spawnattr_setschedpolicy(&attributes, 77) == EINVAL);
  posix_spawnattr_setschedpolicy(&attributes, SCHED_OTHER);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSCHEDULER);
  char *arguments[] = {argv[0], "report", NULL};
  SHOW(posix_spawn(&child, argv[0], NULL, &attributes, arguments, environ));
  reap("spawned", child);
  posix_spawnattr_setschedparam(&attributes, PRIORITY(5));
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSCHEDPARAM);
  SHOW(posix_spawn(&child, argv[0], NULL, &attributes, arguments, environ) == EINVAL);

  sets_of_cpus();
}
