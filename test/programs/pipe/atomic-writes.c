// Writes of up to 4,096 bytes from several processes are never interleaved.
#include "check.h"

enum { WRITERS = 4, RECORDS = 100 };

// Sizes that do not divide the pipe's capacity, so that a record often only partly fits.
static size_t record_size(int writer) {
  return 4096 - 1001 * writer;
}

static void write_records(int fd, int writer) {
  char record[4096];
  memset(record, writer, sizeof record);
  for (int i = 0; i < RECORDS; i++)
    MUST(write(fd, record, record_size(writer)));
}

int main(void) {
  Pipe shared = new_pipe();
  for (int writer = 0; writer < WRITERS; writer++)
    SPAWN(write_records(shared.writer, writer));
  close(shared.writer);

  int whole[WRITERS] = {0}, torn = 0, writer = 0;
  size_t missing = 0;
  char chunk[777];
  for (int length; (length = MUST(read(shared.reader, chunk, sizeof chunk))) > 0; sched_yield()) {
    for (int i = 0; i < length; i++) {
      if (missing == 0)
        missing = record_size(writer = chunk[i]);
      torn += chunk[i] != writer;
      whole[writer] += --missing == 0;
    }
  }
  SHOW(torn);
  for (int i = 0; i < WRITERS; i++)
    SAY("writer %d: %d records", i, whole[i]);
}
