// Running other programs.
#include "tool.h"
#include <fcntl.h>
#include <sys/wait.h>

static _Noreturn void report_failed_exec(const char *name) {
  int status = errno == ENOENT ? NOT_FOUND : CANNOT_RUN;
  complain("%s", name);
  _exit(status);
}

void become_command(char **words) {
  execvp(words[0], words);
  report_failed_exec(words[0]);
}

int run_command(char **words, bool hides_stdin, bool *ran) {
  // The child reports a failed exec through this pipe. A successful exec closes the pipe unwritten.
  int failure[2];
  flush_stdout();
  if (pipe2(failure, O_CLOEXEC) < 0)
    die("pipe");
  pid_t child = fork();
  if (child < 0)
    die("fork");
  if (child == 0) {
    if (hides_stdin)
      dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    execvp(words[0], words);
    write_all(failure[1], "!", 1);
    report_failed_exec(words[0]);
  }

  char byte;
  close(failure[1]);
  bool has_failed = read(failure[0], &byte, 1) == 1;
  close(failure[0]);
  if (ran)
    *ran = !has_failed;
  int status;
  if (waitpid(child, &status, 0) < 0)
    die("wait");
  return status;
}
