// A reader gets what was written, then end of file once the last write end has closed.
#include "check.h"

int main(void) {
  Pipe data = new_pipe(), gate = new_pipe();
  put(data.writer, "abc");
  put(data.writer, "def");
  show_read("part", data.reader, 4);
  show_read("rest", data.reader, 100);

  pid_t child = SPAWN(await_byte(gate), put(data.writer, "from the last writer"));
  close(data.writer);
  put(gate.writer, "x");
  show_read("next", data.reader, 100);
  show_read("end", data.reader, 100);
  show_read("end again", data.reader, 100);
  join(child);

  SHOW(S_ISFIFO(stat_of(data.reader).st_mode));
  SHOW(lseek(data.reader, 0, SEEK_CUR));
  SHOW(write(data.reader, "x", 1));
  SHOW(read(gate.reader, &child, 0));
}
