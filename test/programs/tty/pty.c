// Making ptys, their names and settings, and what happens when a side closes.
#include "check.h"
#include <pty.h>

int main(void) {
  char name[64], byte;
  int master = MUST(posix_openpt(O_RDWR | O_NOCTTY));
  SHOW(grantpt(master));
  SHOW(ptsname_r(master, name, sizeof name));
  SHOW(open(name, O_RDWR | O_NOCTTY));
  SHOW(unlockpt(master));
  int slave = MUST(open(ptsname(master), O_RDWR | O_NOCTTY));
  SHOW(strcmp(ttyname(slave), name));
  SHOW(ttyname_r(slave, name, 4) == ERANGE);
  SAY("%s %s", ttyname(master), ctermid(NULL));
  SHOW(isatty(master) && isatty(slave));
  SHOW(S_ISCHR(stat_of(slave).st_mode) && stat_of(slave).st_uid == getuid());
  SHOW(lseek(slave, 0, SEEK_SET));
  SHOW(open("/dev/tty", O_RDWR));

  struct termios modes;
  MUST(tcgetattr(master, &modes));
  SAY("modes: %x %x %x %x", modes.c_iflag, modes.c_oflag, modes.c_cflag, modes.c_lflag);
  SHOW(cfsetspeed(&modes, B9600));
  MUST(tcsetattr(slave, TCSANOW, &modes));
  MUST(tcgetattr(slave, &modes));
  SHOW(cfgetispeed(&modes) == B9600 && cfgetospeed(&modes) == B9600);
  struct winsize size = {24, 80, 1, 2}, seen;
  SHOW(ioctl(master, TIOCSWINSZ, &size));
  SHOW(ioctl(slave, TIOCGWINSZ, &seen));
  SHOW(memcmp(&size, &seen, sizeof size));

  SHOW(tcsetattr(slave, 9, &modes));
  SHOW(tcflush(slave, 9));
  SHOW(tcflow(slave, 9));
  SHOW(ioctl(slave, TCGETS, NULL));
  SHOW(ioctl(slave, TCSETS, NULL));
  SHOW(ioctl(slave, TIOCSWINSZ, NULL));
  SHOW(ioctl(slave, 0x1234));
  SHOW(unlockpt(slave));
  SHOW(ptsname(slave) ? 0 : -1);
  SHOW(tcgetattr(STDOUT_FILENO, &modes));
  SHOW(isatty(STDOUT_FILENO) ? 0 : -1);
  SHOW(ttyname(99) ? 0 : -1);

  // The requests for any file.
  int count, on = 1;
  put(master, "one\ntwo\4thr");
  for (int echoed = 0; echoed < 11; echoed++)
    MUST(read(master, &byte, 1));
  SHOW(read(slave, &byte, 1));
  SHOW(ioctl(slave, FIONREAD, &count) ?: count);
  SHOW(ioctl(slave, FIONREAD, NULL));
  Pipe pipe = new_pipe();
  SHOW(ioctl(pipe.reader, FIONBIO, &on) ?: read(pipe.reader, &byte, 1));
  SHOW(ioctl(pipe.reader, FIOCLEX) ?: fcntl(pipe.reader, F_GETFD));
  SHOW(ioctl(pipe.reader, FIONCLEX) ?: fcntl(pipe.reader, F_GETFD));
  SHOW(ioctl(99, FIOCLEX));

  put(slave, "last words");
  MUST(close(slave));
  show_read("after the slave has closed", master, 99);
  SHOW(read(master, &byte, 1));

  slave = MUST(open(ptsname(master), O_RDWR | O_NOCTTY));
  MUST(close(master));
  SHOW(read(slave, &byte, 1));
  SHOW(write(slave, "x", 1));
  SHOW(tcgetattr(slave, &modes));
  SHOW(stat_of(slave).st_nlink);
}
