// Starting, joining and detaching, and what each thread has of its own.
#include "pthreads.h"

static _Thread_local int initialised = 7, zeroed;
static _Thread_local _Alignas(64) char aligned[3];
static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t all;
static atomic_int runs, intact;
static sem_t gate;

static void *exit_early(void *value) {
  pthread_exit(value);
}

static void *wait_at_gate(void *unused) {
  MUST(sem_wait(&gate));
  return unused;
}

static void run_slowly(void) {
  usleep(2000);
  runs++;
}

static void *keep_own_values(void *index) {
  int number = (intptr_t)index + 1;
  int is_fresh = initialised == 7 && zeroed == 0 && !pthread_getspecific(key);
  OK(pthread_once(&once, run_slowly));
  is_fresh &= runs == 1 && (uintptr_t)escape(aligned) % 64 == 0 && gettid() != getpid();
  initialised = zeroed = errno = number;
  pthread_barrier_wait(&all);
  intact += is_fresh && initialised == number && zeroed == number && errno == number;
  return NULL;
}

static void destroy(void *value) {
  SAY("destructor of \"%s\"", (char *)value);
  if (strcmp(value, "first") == 0)
    OK(pthread_setspecific(key, "second"));
}

static void *set_key(void *value) {
  OK(pthread_setspecific(key, value));
  return NULL;
}

static void *is_on_stack(void *stack) {
  char local, name[16];
  pthread_attr_t attributes;
  void *bottom;
  size_t size;
  OK(pthread_getattr_np(pthread_self(), &attributes));
  OK(pthread_attr_getstack(&attributes, &bottom, &size));
  OK(pthread_getname_np(pthread_self(), name, sizeof name));
  SAY("%s: given stack %d, on it %d", name, bottom == stack,
      (size_t)((char *)escape(&local) - (char *)bottom) < size);
  return NULL;
}

static void check_attributes(void) {
  enum { STACK_SIZE = 1 << 17 };
  pthread_attr_t attributes;
  pthread_t thread;
  OK(pthread_attr_init(&attributes));
  TRY(pthread_attr_setstacksize(&attributes, 100));
  TRY(pthread_attr_setdetachstate(&attributes, 9));
  TRY(pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS));
  TRY(pthread_attr_setschedparam(&attributes, &(struct sched_param){.sched_priority = 5}));
  TRY(pthread_setname_np(pthread_self(), "a name that is too long"));
  OK(pthread_setname_np(pthread_self(), "inherited"));
  void *stack = aligned_alloc(4096, STACK_SIZE);
  OK(pthread_attr_setstack(&attributes, stack, STACK_SIZE));
  OK(pthread_create(&thread, &attributes, is_on_stack, stack));
  finish(thread);
  in_thread(is_on_stack, NULL);
  is_on_stack(&thread);

  OK(pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED));
  OK(pthread_attr_setschedpolicy(&attributes, SCHED_FIFO));
  TRY(pthread_create(&thread, &attributes, is_on_stack, NULL));
}

int main(void) {
  SAY("result: %s", (char *)in_thread(exit_early, "from pthread_exit"));
  TRY(pthread_join(pthread_self(), NULL));

  MUST(sem_init(&gate, 0, 0));
  pthread_t thread = start(wait_at_gate, NULL);
  TRY(pthread_tryjoin_np(thread, NULL));
  TRY(pthread_timedjoin_np(thread, NULL, soon(CLOCK_REALTIME)));
  clockid_t clock;
  OK(pthread_getcpuclockid(thread, &clock));
  SHOW(clock_gettime(clock, &(struct timespec){0}));
  TRY(pthread_detach(thread));
  TRY(pthread_detach(thread));
  TRY(pthread_join(thread, NULL));
  MUST(sem_post(&gate));

  OK(pthread_key_create(&key, destroy));
  OK(pthread_setspecific(key, "main's"));
  initialised = zeroed = 100;
  OK(pthread_barrier_init(&all, NULL, 5));
  in_threads(5, keep_own_values);
  SAY("intact: %d, and main has %d", intact, initialised);
  in_thread(set_key, "first");
  OK(pthread_key_delete(key));
  TRY(pthread_setspecific(key, "deleted"));
  OK(pthread_key_create(&key, NULL));
  SHOW(pthread_getspecific(key) == NULL);

  check_attributes();
}
