// cc and c++. The compiler is outside the machine and can reach no file. This program hands it the
// command, and then reads and writes files at its request, with the rights of whoever ran it.
// host/outside/compiler/caller.ts is the other half.
#include "cc.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DEVICE "/dev/compiler"

// These need <stdint.h>.
#include <forkbox/abi/cc_reply_header.h>
#include <forkbox/abi/cc_request.h>
#include <forkbox/abi/cc_request_header.h>
#include <forkbox/abi/compiler_limits.h>

static int channel;

static void receive_into(void *buffer, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t count = read(channel, (char *)buffer + done, length - done);
    if (count <= 0)
      die("error: the compiler has gone");
    done += count;
  }
}

// Reads `length` bytes from the compiler into a new buffer, and ends them with a NUL.
static struct bytes receive(size_t length) {
  char *data = calloc(length + 1, 1);
  if (!data)
    die("out of memory");
  receive_into(data, length);
  return (struct bytes){data, length};
}

static void reply(int error, struct bytes answer) {
  if (error)
    answer = (struct bytes){strerror(error), strlen(strerror(error))};
  struct cc_reply header = {error, answer.length};
  if (write_all(channel, &header, sizeof header) || write_all(channel, answer.data, answer.length))
    die("error: the compiler has gone");
}

// Sends the command line to the compiler, in the format of a reply. The data is the working
// directory, our name and the arguments, each ending with a NUL.
static void send_command(int argc, char **argv) {
  char directory[PATH_MAX];
  if (!getcwd(directory, sizeof directory))
    die("error: cannot find the working directory: %s", strerror(errno));
  struct bytes command = {0};
  append(&command, directory, strlen(directory) + 1);
  append(&command, program_invocation_short_name, strlen(program_invocation_short_name) + 1);
  for (int i = 1; i < argc; i++)
    append(&command, argv[i], strlen(argv[i]) + 1);
  reply(0, command);
  free(command.data);
}

static bool is_file(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

// Writes an output file. A program is always created anew, so that it is executable even if the old
// file was not. Returns 0 or an errno.
static int write_output(const char *path, struct bytes contents, bool is_program) {
  if (is_program && is_file(path))
    unlink(path);
  int error = write_file(path, contents, is_program ? 0777 : 0666);
  if ((error == ENOSPC || error == EFBIG) && is_file(path))
    unlink(path);
  return error;
}

// Returns 0 or an errno.
static int carry_out(uint32_t kind, const char *path, struct bytes data, struct bytes *answer) {
  switch (kind) {
  case CC_REQUEST_IS_FILE:
    return is_file(path) ? 0 : ENOENT;
  case CC_REQUEST_READ:
    return read_file(path, answer, MAX_COMPILER_FILE_BYTES);
  case CC_REQUEST_READ_INPUT:
    return read_to_end(STDIN_FILENO, answer, MAX_COMPILER_FILE_BYTES);
  case CC_REQUEST_WRITE:
  case CC_REQUEST_WRITE_PROGRAM:
    return write_output(path, data, kind == CC_REQUEST_WRITE_PROGRAM);
  case CC_REQUEST_PRINT:
    return write_all(STDOUT_FILENO, data.data, data.length);
  case CC_REQUEST_COMPLAIN:
    return write_all(STDERR_FILENO, data.data, data.length);
  case CC_REQUEST_EXIT:
    exit(data.data[0]);
  }
  return EINVAL;
}

// Opens the compiler's device on a descriptor above 2, so that it cannot be mistaken for a standard
// descriptor that was closed.
static int open_channel(void) {
  int opened = open(DEVICE, O_RDWR);
  int fd = opened < 0 ? -1 : fcntl(opened, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (fd < 0)
    die("error: %s: %s", DEVICE, strerror(errno));
  close(opened);
  return fd;
}

int cc_main(int argc, char **argv) {
  channel = open_channel();
  send_command(argc, argv);
  for (;;) {
    struct cc_request request;
    receive_into(&request, sizeof request);
    struct bytes path = receive(request.path_length);
    struct bytes data = receive(request.data_length);
    struct bytes answer = {0};
    int error = carry_out(request.kind, path.data, data, &answer);
    if (request.kind != CC_REQUEST_COMPLAIN)
      reply(error, answer);
    free(path.data);
    free(data.data);
    free(answer.data);
  }
}
