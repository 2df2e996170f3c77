// Types each argument at a pty that edits UTF-8. Then prints, in hexadecimal, a line for each read
// that the other side can make, and a last line with the echo.
#include "check.h"
#include <pty.h>

static void print_reads(int fd, const char *after_each) {
  unsigned char bytes[4096];
  for (int length; (length = read(fd, bytes, sizeof bytes)) >= 0; printf("%s", after_each))
    for (int i = 0; i < length; i++)
      printf("%02x", bytes[i]);
}

int main(int argc, char **argv) {
  int master, slave;
  struct termios modes;
  MUST(openpty(&master, &slave, NULL, NULL, NULL));
  MUST(tcgetattr(slave, &modes));
  modes.c_iflag |= IUTF8;
  MUST(tcsetattr(slave, TCSANOW, &modes));
  for (int i = 1; i < argc; i++)
    put(master, argv[i]);
  MUST(fcntl(master, F_SETFL, O_NONBLOCK));
  MUST(fcntl(slave, F_SETFL, O_NONBLOCK));
  print_reads(slave, "\n");
  print_reads(master, "");
}
