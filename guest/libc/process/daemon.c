#include <fcntl.h>
#include <unistd.h>

int daemon(int keeps_directory, int keeps_streams) {
  pid_t child = fork();
  if (child > 0)
    _exit(0);
  if (child < 0 || setsid() < 0 || (!keeps_directory && chdir("/") < 0))
    return -1;
  if (keeps_streams)
    return 0;

  int null = open("/dev/null", O_RDWR);
  if (null < 0)
    return -1;
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    dup2(null, fd);
  if (null > STDERR_FILENO)
    close(null);
  return 0;
}
