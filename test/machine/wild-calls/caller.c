// Usage: caller SEED CHILDREN UID, as the super user. Each child takes that user id and makes
// system calls at random. At the end, all that they have left is removed. calls-header.ts writes
// calls.h.
#include "check.h"

#include "arguments.h"

#include <dirent.h>
#include <mqueue.h>
#include <sys/event.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/time.h>

enum { CALLS_PER_CHILD = 250, PATIENCE_MS = 30 };

static pid_t caller;

// A call may fork, and must not count twice.
static int is_caller(void) {
  return getpid() == caller;
}

#include "calls.h"

static void interrupt(int signal) {
  (void)signal;
}

// One of each kind, so that calls have something to work on. arguments.h knows their order.
static void make_objects(void) {
  int ends[2];
  open(".", O_RDONLY);
  mq_open(queue_names[0], O_RDWR | O_CREAT, 0666,
          &(struct mq_attr){.mq_maxmsg = 4, .mq_msgsize = 16});
  socketpair(AF_UNIX, below(2) ? SOCK_STREAM : SOCK_DGRAM, 0, ends);
  socket(AF_UNIX, below(2) ? SOCK_STREAM : SOCK_DGRAM, 0);
  socket(AF_INET, below(2) ? SOCK_STREAM : SOCK_DGRAM, 0);
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(2000)};
  int listener = socket(AF_INET, SOCK_STREAM, 0);
  bind(listener, (struct sockaddr *)&address, sizeof address);
  listen(listener, 4);
  connect(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&address, sizeof address);
  write(open("b", O_RDWR | O_CREAT, 0755), pages, sizeof pages);
  open("/dev/ptmx", O_RDWR);
  pipe(ends);
  kqueue();
  symlink("b", "link");
  mkfifo("fifo", 0666);
  shmat(shmget(1, PAGE, IPC_CREAT | 0666), NULL, 0);
  semget(1, 4, IPC_CREAT | 0666);
  msgget(1, IPC_CREAT | 0666);
  timer_create(CLOCK_MONOTONIC, NULL, &(timer_t){0});
}

static void run_wild(uid_t uid) {
  setpgid(0, 0);
  setuid(uid);
  make_objects();
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = interrupt}, NULL);
  signal(SIGPIPE, SIG_IGN);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 500}, {0, 500}}, NULL);
  caller = getpid();
  for (int i = 0; i < CALLS_PER_CHILD && is_caller(); i++) {
    scramble(buffers[below(BUFFERS)]);
    make_call(below(CALL_COUNT));
  }
  _exit(0);
}

static void empty_directory(int parent, const char *name) {
  DIR *directory = fdopendir(MUST(openat(parent, name, O_RDONLY)));
  for (struct dirent *entry; (entry = readdir(directory));) {
    const char *child = entry->d_name;
    if (!strcmp(child, ".") || !strcmp(child, "..") || unlinkat(dirfd(directory), child, 0) == 0)
      continue;
    empty_directory(dirfd(directory), child);
    MUST(unlinkat(dirfd(directory), child, AT_REMOVEDIR));
  }
  closedir(directory);
}

static void remove_leftovers(void) {
  MUST(chdir(".."));
  empty_directory(AT_FDCWD, "wild");
  MUST(rmdir("wild"));
  empty_directory(AT_FDCWD, "/tmp");
  empty_directory(AT_FDCWD, "/dev/shm");
  for (size_t i = 0; i < sizeof queue_names / sizeof *queue_names; i++)
    mq_unlink(queue_names[i]);
  // Ids count up, so a new one is above all the others.
  for (int id = shmget(IPC_PRIVATE, 1, 0); id >= 0; id--)
    shmctl(id, IPC_RMID, NULL);
  for (int id = semget(IPC_PRIVATE, 1, 0); id >= 0; id--)
    semctl(id, 0, IPC_RMID);
  for (int id = msgget(IPC_PRIVATE, 0); id >= 0; id--)
    msgctl(id, IPC_RMID, NULL);
}

int main(int argc, char **argv) {
  if (argc != 4 || !getenv("WILD"))
    return 0; // A child has called exec.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_BLOCK, &all, NULL);
  // An ordinary user must not make files beside this program.
  MUST(chown(".", 0, 0));
  MUST(chmod(".", 0755));
  umask(0);
  MUST(mkdir("wild", 0777));
  MUST(chdir("wild"));
  int children = atoi(argv[2]);
  for (int i = 0; i < children; i++) {
    state = strtoull(argv[1], NULL, 10) * 1000003 + i;
    pid_t child = fork();
    if (child == 0) {
      sigprocmask(SIG_UNBLOCK, &all, NULL);
      run_wild(atoi(argv[3]));
    }
    // A child may have put itself beyond the reach of its timer.
    for (int waited = 0; waited < PATIENCE_MS && waitpid(child, NULL, WNOHANG) == 0; waited++)
      usleep(1000);
    kill(-1, SIGKILL);
    while (wait(NULL) > 0) {
    }
  }
  remove_leftovers();
}
