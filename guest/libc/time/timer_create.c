// timer_create has a file of its own, because SIGEV_THREAD links in the thread code. A SIGEV_THREAD
// timer is a kernel timer that sends no signal, plus a thread here that sleeps until each expiry.
#include "thread/notify.h"
#include "thread/thread.h"
#include "thread_timers.h"
#include <limits.h>
#include <stdlib.h>

enum {
  NANOSECONDS_PER_SECOND = 1000000000,
  // A futex cannot wait on a CPU clock, so such a clock is polled, at least this many ns apart.
  SHORTEST_POLL = 1000000,
};

// Times are capped at this value. It is over a century, yet the sum of two times cannot overflow.
#define MAX_SECONDS (1LL << 32)

// __registry_lock guards these records and their list.
struct thread_timer {
  int id;
  clockid_t clock;
  struct sigevent event;
  pthread_attr_t attributes;
  // In nanoseconds on `expiry_clock`. An expiry of 0 is never.
  long long expiry, interval;
  clockid_t expiry_clock;
  int overrun;
  bool is_deleted;
  atomic_uint changes;
  struct thread_timer *next;
};

static struct thread_timer *timers;
static unsigned generation_of_timers;

static long long to_nanoseconds(struct timespec time) {
  return (time.tv_sec < MAX_SECONDS ? time.tv_sec : MAX_SECONDS) * NANOSECONDS_PER_SECOND +
         time.tv_nsec;
}

static long long read_clock(clockid_t clock) {
  struct timespec now = {0};
  __sys_clock_gettime(clock, &now);
  return to_nanoseconds(now);
}

// Returns the link that points to the timer `id`, or else the null link at the end of the list.
static struct thread_timer **find(int id) {
  // The child of a fork has no timers (rule 8 in docs/fork.md), so drop an inherited list.
  if (generation_of_timers != __fork_generation)
    timers = NULL;
  generation_of_timers = __fork_generation;
  struct thread_timer **link = &timers;
  while (*link && (*link)->id != id)
    link = &(*link)->next;
  return link;
}

static void expire_if_due(struct thread_timer *timer) {
  long long late = read_clock(timer->expiry_clock) - timer->expiry;
  if (!timer->expiry || late < 0)
    return;
  long long missed = timer->interval ? late / timer->interval : 0;
  timer->expiry = timer->interval ? timer->expiry + (missed + 1) * timer->interval : 0;
  timer->overrun = missed < INT_MAX ? missed : INT_MAX;
  __notify_in_thread(&timer->event);
}

static void await_expiry_or_change(struct thread_timer *timer) {
  unsigned changes = timer->changes;
  clockid_t clock = timer->expiry_clock;
  long long end = timer->expiry;
  if (end && !can_wait_on(clock)) {
    long long left = end - read_clock(clock);
    clock = CLOCK_MONOTONIC;
    end = read_clock(clock) + (left > SHORTEST_POLL ? left : SHORTEST_POLL);
  }
  struct timespec time = {end / NANOSECONDS_PER_SECOND, end % NANOSECONDS_PER_SECOND};
  __unlock(&__registry_lock);
  __futex_wait(&timer->changes, changes, end ? (struct deadline){clock, &time} : NO_DEADLINE,
               FOR_LIBC);
  __lock(&__registry_lock);
}

static void *serve(void *argument) {
  struct thread_timer *timer = argument;
  __lock(&__registry_lock);
  while (!timer->is_deleted) {
    expire_if_due(timer);
    await_expiry_or_change(timer);
  }
  __unlock(&__registry_lock);
  free(timer);
  return NULL;
}

static void announce_change(struct thread_timer *timer) {
  timer->changes++;
  __sys_futex_wake(&timer->changes, 1);
}

void __set_thread_timer(int id, int flags, const struct itimerspec *setting) {
  __lock(&__registry_lock);
  struct thread_timer *timer = *find(id);
  if (timer) {
    // A relative timer uses the monotonic clock, so that setting the date does not move it.
    bool is_relative = !(flags & TIMER_ABSTIME);
    timer->expiry_clock =
        is_relative && timer->clock == CLOCK_REALTIME ? CLOCK_MONOTONIC : timer->clock;
    timer->interval = to_nanoseconds(setting->it_interval);
    timer->expiry = to_nanoseconds(setting->it_value);
    if (timer->expiry && is_relative)
      timer->expiry += read_clock(timer->expiry_clock);
    announce_change(timer);
  }
  __unlock(&__registry_lock);
}

void __delete_thread_timer(int id) {
  __lock(&__registry_lock);
  struct thread_timer **link = find(id), *timer = *link;
  if (timer) {
    *link = timer->next;
    timer->is_deleted = true;
    announce_change(timer);
  }
  __unlock(&__registry_lock);
}

int __thread_timer_overrun(int id) {
  __lock(&__registry_lock);
  struct thread_timer *timer = *find(id);
  int overrun = timer ? timer->overrun : 0;
  __unlock(&__registry_lock);
  return overrun;
}

static bool start_serving(int id, clockid_t clock, const struct sigevent *event) {
  struct thread_timer *timer = malloc(sizeof *timer);
  if (!timer)
    return false;
  *timer = (struct thread_timer){.id = id, .clock = clock, .event = *event};
  if (clock == CLOCK_THREAD_CPUTIME_ID)
    pthread_getcpuclockid(pthread_self(), &timer->clock);
  if (event->sigev_notify_attributes) {
    timer->attributes = *event->sigev_notify_attributes;
    timer->event.sigev_notify_attributes = &timer->attributes;
  }
  if (__start_service_thread(serve, timer) != 0) {
    free(timer);
    return false;
  }
  __lock(&__registry_lock);
  *find(id) = timer;
  __unlock(&__registry_lock);
  return true;
}

static int create(clockid_t clock, const struct sigevent *event) {
  if (!event || __sys_check_range(event, sizeof *event) || event->sigev_notify != SIGEV_THREAD)
    return __sys_timer_create(clock, event);
  int id = __sys_timer_create(clock, &(struct sigevent){.sigev_notify = SIGEV_NONE});
  if (id < 0 || start_serving(id, clock, event))
    return id;
  __sys_timer_delete(id);
  return -EAGAIN;
}

int timer_create(clockid_t clock, struct sigevent *restrict event, timer_t *restrict timer) {
  int id = checked(__sys_check_range(timer, sizeof *timer) ?: create(clock, event));
  if (id < 0)
    return -1;
  *timer = (timer_t)id;
  return 0;
}
