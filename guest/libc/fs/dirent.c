// Directory streams.
#include "checked.h"
#include <dirent.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wasi/api.h>

struct _DIR {
  int fd;
  // The kernel's cookie for the entry that readdir gives next.
  __wasi_dircookie_t position;
  struct dirent entry;
  // The bytes of `records` from `next` to `end` are unread. The last record may be incomplete.
  size_t next, end;
  uint8_t records[2048];
};

DIR *fdopendir(int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0 || checked(S_ISDIR(status.st_mode) ? 0 : -ENOTDIR) < 0)
    return NULL;
  DIR *stream = calloc(1, sizeof *stream);
  if (stream)
    stream->fd = fd;
  return stream;
}

DIR *opendirat(int directory, const char *path) {
  int fd = openat(directory, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (fd < 0)
    return NULL;
  DIR *stream = fdopendir(fd);
  if (!stream)
    close(fd);
  return stream;
}

DIR *opendir(const char *path) {
  return opendirat(AT_FDCWD, path);
}

int dirfd(DIR *stream) {
  return stream->fd;
}

int fdclosedir(DIR *stream) {
  int fd = stream->fd;
  free(stream);
  return fd;
}

int closedir(DIR *stream) {
  return stream ? close(fdclosedir(stream)) : checked(-EINVAL);
}

// Converts a WASI file type to a DT_ value. Except for FIFOs and sockets, the numbers are equal.
static unsigned char entry_type(__wasi_filetype_t type) {
  if (type == __WASI_FILETYPE_UNKNOWN)
    return DT_FIFO;
  return type == __WASI_FILETYPE_SOCKET_STREAM ? DT_SOCK : type;
}

// Takes the next record, if the buffer has the whole of it.
static bool take_record(DIR *stream) {
  __wasi_dirent_t header;
  const uint8_t *record = stream->records + stream->next;
  size_t left = stream->end - stream->next;
  if (left < sizeof header)
    return false;
  memcpy(&header, record, sizeof header);
  if (left - sizeof header < header.d_namlen)
    return false;

  struct dirent *entry = &stream->entry;
  entry->d_ino = header.d_ino;
  entry->d_type = entry_type(header.d_type);
  entry->d_reclen = sizeof *entry;
  entry->d_off = stream->position = header.d_next;
  memcpy(entry->d_name, record + sizeof header, header.d_namlen);
  entry->d_name[header.d_namlen] = '\0';
  stream->next += sizeof header + header.d_namlen;
  return true;
}

struct dirent *readdir(DIR *stream) {
  if (take_record(stream))
    return &stream->entry;
  stream->next = stream->end = 0;
  int error = __wasi_fd_readdir(stream->fd, stream->records, sizeof stream->records,
                                stream->position, &stream->end);
  return checked(-error) == 0 && take_record(stream) ? &stream->entry : NULL;
}

int readdir_r(DIR *restrict stream, struct dirent *restrict entry,
              struct dirent **restrict result) {
  int saved = errno;
  errno = 0;
  const struct dirent *found = readdir(stream);
  int error = errno;
  errno = saved;
  // Copy only up to the end of the name, since the caller's buffer may be no larger than that.
  *result = found
                ? memcpy(entry, found, offsetof(struct dirent, d_name) + strlen(found->d_name) + 1)
                : NULL;
  return error;
}

long telldir(DIR *stream) {
  return stream->position;
}

void seekdir(DIR *stream, long position) {
  stream->position = (unsigned long)position;
  stream->next = stream->end = 0;
}

void rewinddir(DIR *stream) {
  seekdir(stream, 0);
}
