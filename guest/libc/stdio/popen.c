#include "stream.h"
#include "thread/hooks.h"
#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/wait.h>
#include <unistd.h>

struct command {
  LIST_ENTRY(command) link;
  int fd;
  pid_t pid;
};

static LIST_HEAD(, command) commands;

// Returns 0 or an error number. The shell gets `end` as its descriptor `target`.
static int start_shell(pid_t *pid, const char *text, int end, int target) {
  posix_spawn_file_actions_t actions;
  int error = posix_spawn_file_actions_init(&actions);
  // The new shell must close the pipes of earlier popen calls. Otherwise their commands would never
  // see the end of their input.
  struct command *earlier;
  LIST_FOREACH(earlier, &commands, link) {
    if (!error)
      error = posix_spawn_file_actions_addclose(&actions, earlier->fd);
  }
  if (!error)
    error = posix_spawn_file_actions_adddup2(&actions, end, target);
  char *arguments[] = {"sh", "-c", "--", (char *)text, NULL};
  if (!error)
    error = posix_spawn(pid, _PATH_BSHELL, &actions, NULL, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// The close function of a popen stream: closes the pipe, and returns the command's wait status.
// fclose passes that result on, so it can be used in place of pclose, as in glibc.
static int close_and_wait(FILE *stream) {
  lock_if_threaded(&__stream_list_lock);
  struct command *command = LIST_FIRST(&commands);
  while (command->fd != stream->fd)
    command = LIST_NEXT(command, link);
  LIST_REMOVE(command, link);
  close(stream->fd);
  unlock_if_threaded(&__stream_list_lock);

  pid_t pid = command->pid;
  free(command);
  int status;
  while (waitpid(pid, &status, 0) < 0)
    if (errno != EINTR)
      return -1;
  return status;
}

// Starts the command on `other_end` of a pipe, and returns a stream on `own_end`. Takes ownership
// of both descriptors. Returns NULL with errno set on failure.
static FILE *connect_command(const char *text, const char *mode, int own_end, int other_end) {
  struct command *command = malloc(sizeof *command);
  FILE *stream = command ? fdopen(own_end, mode) : NULL;
  int error = ENOMEM;
  if (stream) {
    lock_if_threaded(&__stream_list_lock);
    error =
        start_shell(&command->pid, text, other_end, *mode == 'r' ? STDOUT_FILENO : STDIN_FILENO);
    if (!error) {
      command->fd = own_end;
      LIST_INSERT_HEAD(&commands, command, link);
      stream->close = close_and_wait;
      fcntl(own_end, F_SETFD, mode[1] == 'e' ? FD_CLOEXEC : 0);
    }
    unlock_if_threaded(&__stream_list_lock);
  }
  close(other_end);
  if (!error)
    return stream;
  stream ? fclose(stream) : close(own_end);
  free(command);
  errno = error;
  return NULL;
}

FILE *popen(const char *text, const char *mode) {
  if ((*mode != 'r' && *mode != 'w') || (mode[1] && strcmp(mode + 1, "e") != 0)) {
    errno = EINVAL;
    return NULL;
  }
  int ends[2], writes = *mode == 'w';
  return pipe2(ends, O_CLOEXEC) < 0 ? NULL
                                    : connect_command(text, mode, ends[writes], ends[!writes]);
}

int pclose(FILE *stream) {
  // Flush separately. If the command has not read its input, the flush fails, and fclose would then
  // return that failure instead of the wait status.
  fflush(stream);
  return fclose(stream);
}
