// Runs the puzzle that argv[1] names.
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static void say(const char *letters) {
  for (; *letters; letters++)
    write(1, letters, 1);
}

static void child_says(const char *letters) {
  if (fork() == 0) {
    say(letters);
    _exit(0);
  }
}

static void three_pairs(void) {
  child_says("ab");
  child_says("cd");
  say("ef");
}

static void waits_between(void) {
  child_says("ab");
  say("c");
  wait(NULL);
  say("d");
}

static void same_letters(void) {
  fork();
  fork();
  fork();
  say("x");
}

static void tree(void) {
  char name[] = {'a' + 2 * !fork(), 0};
  name[0] += !fork();
  say(name);
}

static void buffered(void) {
  printf("a\n");
  printf(fork() ? "p\n" : "c\n");
}

static void orphan(void) {
  if (fork() == 0)
    say(getppid() == 1 ? "o" : "c");
}

static void first_reaped(void) {
  for (int code = 1; code <= 3; code++)
    if (fork() == 0)
      _exit(code);
  int status;
  wait(&status);
  exit(WEXITSTATUS(status));
}

static void shared_offset(void) {
  int fd = open("file", O_RDWR | O_CREAT, 0600);
  int is_parent = fork();
  write(fd, is_parent ? "a" : "c", 1);
  write(fd, is_parent ? "b" : "d", 1);
  char text[4];
  if (is_parent && wait(NULL))
    write(1, text, pread(fd, text, sizeof text, 0));
}

static void killed(void) {
  pid_t child = fork();
  if (child == 0) {
    say("ab");
    pause();
  }
  kill(child, SIGKILL);
}

static void sleeps(void) {
  if (fork() == 0) {
    sleep(3600);
    say("late");
  } else {
    say("early ");
  }
}

static void shares_input(void) {
  char name = fork() ? 'p' : 'c', line[4] = {name};
  write(1, line, 1 + read(0, line + 1, 2));
}

static void runs_tools(void) {
  child_says("a");
  execl("/bin/echo", "echo", "b", NULL);
}

static void polls(void) {
  child_says("a");
  say("b");
  while (waitpid(-1, NULL, WNOHANG) == 0) {
  }
}

static int counter;
static pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};

static void in_two_threads(void *(*routine)(void *)) {
  pthread_t threads[2];
  for (long i = 0; i < 2; i++)
    pthread_create(&threads[i], NULL, routine, (void *)i);
  for (int i = 0; i < 2; i++)
    pthread_join(threads[i], NULL);
  printf("%d\n", counter);
}

static void *increment(void *unused) {
  counter++;
  return unused;
}

static void *lock_both(void *first) {
  pthread_mutex_lock(&locks[!!first]);
  pthread_mutex_lock(&locks[!first]);
  counter++;
  pthread_mutex_unlock(&locks[0]);
  pthread_mutex_unlock(&locks[1]);
  return NULL;
}

static void lost_update(void) {
  in_two_threads(increment);
}

static void lock_order(void) {
  in_two_threads(lock_both);
}

static void shared_update(void) {
  int *shared = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  int is_parent = fork();
  ++*shared;
  if (is_parent && wait(NULL))
    printf("%d\n", *shared);
}

static volatile pid_t job;

static void reap(int signal) {
  pid_t pid = wait(NULL);
  if (signal == SIGCHLD && pid == job)
    job = 0;
}

static void shell(int blocks_first) {
  sigset_t child_signal, none;
  sigemptyset(&none);
  sigemptyset(&child_signal);
  sigaddset(&child_signal, SIGCHLD);
  signal(SIGCHLD, reap);
  if (blocks_first)
    sigprocmask(SIG_BLOCK, &child_signal, NULL);
  pid_t pid = fork();
  if (pid == 0)
    _exit(0);
  job = pid;
  if (!blocks_first)
    sigprocmask(SIG_BLOCK, &child_signal, NULL);
  while (job)
    sigsuspend(&none);
  puts("done");
}

static void racy_shell(void) {
  shell(0);
}

static void sound_shell(void) {
  shell(1);
}

int main(int argc, char **argv) {
#define PUZZLE(name)                                                                               \
  {                                                                                                \
    #name, name                                                                                    \
  }
  const struct {
    const char *name;
    void (*run)(void);
  } puzzles[] = {
      PUZZLE(three_pairs), PUZZLE(waits_between), PUZZLE(same_letters), PUZZLE(tree),
      PUZZLE(buffered),    PUZZLE(orphan),        PUZZLE(first_reaped), PUZZLE(shared_offset),
      PUZZLE(killed),      PUZZLE(sleeps),        PUZZLE(shares_input), PUZZLE(runs_tools),
      PUZZLE(polls),       PUZZLE(lost_update),   PUZZLE(lock_order),   PUZZLE(shared_update),
      PUZZLE(racy_shell),  PUZZLE(sound_shell),
  };
  for (size_t i = 0; i < sizeof puzzles / sizeof *puzzles; i++)
    if (strcmp(puzzles[i].name, argv[argc - 1]) == 0)
      puzzles[i].run();
}
