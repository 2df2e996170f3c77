// The super user changes ids freely; the saved id decides whether there is a way back.
// @uid 0
#include "processes.h"

#include <grp.h>

#define USERS(call) (printf("%s: %s", #call, outcome(call)), show_users())
#define GROUPS(call) (printf("%s: %s", #call, outcome(call)), show_groups())

static const char *outcome(int result) {
  return result == 0 ? "done" : errno_name(errno);
}

static void show_users(void) {
  uid_t real, effective, saved;
  MUST(getresuid(&real, &effective, &saved));
  SAY(", %d %d %d", (int)real, (int)effective, (int)saved);
}

static void show_groups(void) {
  gid_t real, effective, saved;
  MUST(getresgid(&real, &effective, &saved));
  SAY(", %d %d %d", (int)real, (int)effective, (int)saved);
}

static void drop_and_regain(void) {
  USERS(seteuid(7001));
  USERS(seteuid(7002));
  USERS(setuid(0));
  USERS(setuid(7001));
  USERS(seteuid(0));
}

static void shuffle_users(void) {
  USERS(setresuid(7001, 7002, 7003));
  USERS(setresuid(7003, 7001, 7004));
  USERS(setuid(7002));
  USERS(setuid(7003));
  USERS(setresuid(-1, 7001, 7003));
  USERS(setreuid(7003, -1));
  USERS(setreuid(-1, 7003));
  USERS(setreuid(7003, 7001));
}

static void shuffle_groups(void) {
  gid_t list[4];
  SHOW(setgroups(3, (gid_t[]){10, 20, 30}));
  SHOW(getgroups(0, NULL));
  SHOW(getgroups(2, list));
  SHOW(getgroups(4, list) == 3 && list[0] == 10 && list[2] == 30);
  GROUPS(setgid(5));
  GROUPS(setregid(6, 7));
  GROUPS(setresgid(1, 2, 3));
  MUST(setuid(7001));
  GROUPS(setgid(3));
  GROUPS(setegid(10));
  GROUPS(setregid(3, 1));
  join(SPAWN(SHOW(getgroups(0, NULL))));
}

static void signal_as(const char *who, uid_t real, uid_t effective, pid_t target, int signal) {
  join(SPAWN(MUST(setresuid(real, effective, 7009)), show(who, kill(target, signal))));
}

static void who_may_signal(void) {
  Pipe ready = new_pipe();
  pid_t target = SPAWN(MUST(setresuid(7001, 7002, 7003)), close(ready.writer), pause());
  await_close(ready);
  signal_as("real is its real", 7001, 7008, target, 0);
  signal_as("effective is its saved", 7008, 7003, target, 0);
  signal_as("both are its effective", 7002, 7002, target, 0);
  signal_as("a stranger's SIGKILL", 7008, 7008, target, SIGKILL);
  signal_as("a stranger's SIGCONT", 7008, 7008, target, SIGCONT);
  join(SPAWN(setsid(), signal_as("from another session", 7008, 7008, target, SIGCONT)));
  MUST(setpgid(target, 0));
  signal_as("to its group", 7008, 7008, -target, SIGTERM);
  join(SPAWN(MUST(setuid(7008)), SHOW(sigqueue(target, SIGTERM, (union sigval){0})),
             SHOW(setpriority(PRIO_PROCESS, target, 19))));
  SHOW(kill(target, SIGTERM));
  reap("target", target);
}

int main(void) {
  join(SPAWN(drop_and_regain()));
  join(SPAWN(shuffle_users()));
  join(SPAWN(shuffle_groups()));
  who_may_signal();
}
