// posix_spawn applies its attributes and file actions in the child, and returns the child's error.
#include "processes.h"

#include <spawn.h>

static char *self;
static posix_spawn_file_actions_t actions;
static posix_spawnattr_t attributes;

static void reset(void) {
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_init(&actions);
  posix_spawnattr_init(&attributes);
}

static void spawn(const char *what, char *role) {
  pid_t child;
  int error = posix_spawn(&child, self, &actions, &attributes, STRINGS("name", role), environ);
  if (error)
    show_error(what, error);
  else
    reap(what, child);
  reset();
}

static int play(const char *role) {
  if (strcmp(role, "descriptors") == 0)
    SAY("open: 10 %d, 11 %d, 12 %d", is_open(10), is_open(11), is_open(12));
  if (strcmp(role, "signals") == 0) {
    SAY("%s, %s, %s", disposition(SIGINT), disposition(SIGQUIT), disposition(SIGUSR1));
    show_mask("mask");
  }
  if (strcmp(role, "group") == 0)
    SAY("leads a group %d, a session %d", getpgrp() == getpid(), getsid(0) == getpid());
  if (strcmp(role, "environment") == 0)
    SAY("WORD=%s", getenv("WORD"));
  return 5;
}

static void file_actions(void) {
  MUST(dup2(1, 10));
  MUST(fcntl(1, F_DUPFD_CLOEXEC, 11));
  spawn("no actions", "descriptors");
  posix_spawn_file_actions_adddup2(&actions, 11, 12);
  posix_spawn_file_actions_addclose(&actions, 10);
  spawn("dup2 and close", "descriptors");
  posix_spawn_file_actions_adddup2(&actions, 11, 11);
  spawn("dup2 onto itself", "descriptors");

  char path[] = "log";
  posix_spawn_file_actions_addopen(&actions, 12, path, O_WRONLY | O_CREAT, 0600);
  strcpy(path, "bad");
  posix_spawn_file_actions_adddup2(&actions, 12, 1);
  posix_spawn_file_actions_addclose(&actions, 12);
  spawn("in order", "descriptors");
  show_file("log");

  posix_spawn_file_actions_addopen(&actions, 0, "missing", O_RDONLY, 0);
  spawn("a failing open", "descriptors");
  posix_spawn_file_actions_adddup2(&actions, 50, 0);
  spawn("a failing dup2", "descriptors");
  posix_spawn_file_actions_addclose(&actions, 50);
  spawn("closing what is closed", "none");
  SHOW_ERROR(posix_spawn_file_actions_addclose(&actions, -1));
  SHOW_ERROR(posix_spawn_file_actions_adddup2(&actions, 1, -1));
  SHOW(is_open(10) && is_open(11) && !is_open(12));
}

static void signals_and_groups(void) {
  handle(SIGINT, SIG_IGN, 0);
  handle(SIGQUIT, SIG_IGN, 0);
  handle(SIGUSR1, do_nothing, 0);
  change_mask(SIG_BLOCK, SIGNALS(SIGHUP));
  sigset_t mask = SIGNALS(SIGTERM), defaults = SIGNALS(SIGINT);
  posix_spawnattr_setsigmask(&attributes, &mask);
  spawn("without the flag", "signals");
  posix_spawnattr_setsigmask(&attributes, &mask);
  posix_spawnattr_setsigdefault(&attributes, &defaults);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  spawn("mask and defaults", "signals");
  SAY("the parent:");
  play("signals");

  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  spawn("a new group", "group");
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  spawn("a new session", "group");
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  posix_spawnattr_setpgroup(&attributes, 0x7ffffff0);
  spawn("a missing group", "group");
  SHOW_ERROR(posix_spawnattr_setflags(&attributes, 0x4000));
}

int main(int argc, char **argv) {
  if (argc > 1)
    return play(argv[1]);
  self = argv[0];
  posix_spawn_file_actions_init(&actions);
  posix_spawnattr_init(&attributes);
  file_actions();
  signals_and_groups();

  pid_t child;
  char **args = STRINGS("name", "environment"), **env = STRINGS("WORD=given");
  MUST(mkdir("bin", 0755));
  install_copy("bin/tool", self, 0755);
  install_text("text", "text\n", 0755);
  setenv("PATH", "missing:bin", 1);
  if (posix_spawnp(&child, "tool", NULL, NULL, args, env) == 0)
    reap("posix_spawnp", child);
  if (posix_spawn(NULL, "bin/tool", NULL, NULL, args, env) == 0)
    MUST(wait(NULL));
  SHOW_ERROR(posix_spawn(&child, "tool", NULL, NULL, args, env));
  SHOW_ERROR(posix_spawnp(&child, "missing", NULL, NULL, args, env));
  SHOW_ERROR(posix_spawn(&child, "log", NULL, NULL, args, env));
  SHOW_ERROR(posix_spawn(&child, "text", NULL, NULL, args, env));
  SHOW(wait(NULL));
}
