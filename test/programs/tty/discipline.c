// The line discipline, seen from both sides of a pty.
#include "check.h"
#include <pty.h>

static int master, slave;
static struct termios modes;

// Prints each read that finds something, with escapes.
static void show_reads(int fd, size_t most) {
  unsigned char bytes[256];
  for (int length; (length = read(fd, bytes, most)) >= 0;) {
    printf(" \"");
    for (int i = 0; i < length; i++)
      printf(bytes[i] < ' ' || bytes[i] > '~' ? "\\x%02x" : "%c", bytes[i]);
    printf("\"");
  }
}

static void show_both(const char *what) {
  char screen[256];
  size_t length = 0;
  printf("%s: reads", what);
  show_reads(slave, 256);
  for (int part; (part = read(master, screen + length, sizeof screen - length)) > 0;)
    length += part;
  printf(", shows \"");
  for (size_t i = 0; i < length; i++)
    printf(screen[i] < ' ' || screen[i] > '~' ? "\\x%02x" : "%c", (unsigned char)screen[i]);
  SAY("\"");
}

static void fresh(void) {
  if (master)
    close(master), close(slave);
  MUST(openpty(&master, &slave, NULL, NULL, NULL));
  MUST(fcntl(master, F_SETFL, O_NONBLOCK));
  MUST(fcntl(slave, F_SETFL, O_NONBLOCK));
  MUST(tcgetattr(slave, &modes));
}

// On a new pty, changes the modes and writes to one side.
#define TRY(side, text, ...)                                                                       \
  (fresh(), (void)(__VA_ARGS__), MUST(tcsetattr(slave, TCSANOW, &modes)), put(side, text),         \
   show_both(#side " " #text " with " #__VA_ARGS__))

static void keys(void) {
  TRY(master, "one\rtwo\nthr", 0);
  TRY(master, "ab\4\4c\n", 0);
  TRY(master, "a;b,c", modes.c_cc[VEOL] = ';', modes.c_cc[VEOL2] = ',');
  TRY(master, "a\1\177\177\177b\n", 0);
  TRY(master, "ab\177\n", modes.c_lflag &= ~ECHOE);
  TRY(master, "a\1\177\n", modes.c_lflag &= ~ECHOCTL);
  TRY(master, "abc\177\177d\25e\n", modes.c_lflag |= ECHOPRT);
  TRY(master, "ab\25c\n", modes.c_lflag &= ~ECHOKE);
  TRY(master, "ab\25c\n", modes.c_lflag &= ~(ECHOKE | ECHOK));
  TRY(master, "secret\177\n", modes.c_lflag ^= ECHO | ECHONL);
  TRY(master, "a b\27\26\22\n", modes.c_lflag &= ~IEXTEN);
  TRY(master, "\26\3\26\r\n", 0);
  TRY(master, "\303\251\177\n", 0);
  TRY(master, "\303\251\177\n", modes.c_iflag |= IUTF8);
  TRY(master, "a\177\n", modes.c_cc[VERASE] = _POSIX_VDISABLE);
  TRY(master, "a\rb\n", modes.c_iflag |= IGNCR);
  TRY(master, "a\nb\r", modes.c_iflag |= INLCR);
  TRY(master, "\341B\n", modes.c_iflag |= ISTRIP | IUCLC);
  TRY(master, "lost\3kept\n", 0);
  TRY(master, "a\34b\32c\n", modes.c_lflag |= NOFLSH);
  TRY(master, "a\3\23\n", modes.c_lflag &= ~ISIG, modes.c_iflag &= ~IXON);
  TRY(master, "a\177\r\n\4", modes.c_lflag &= ~ICANON);
  TRY(master, "a\177\r\3\23", cfmakeraw(&modes));
}

static void output(void) {
  TRY(slave, "a\n\tb\r", 0);
  TRY(slave, "a\n", modes.c_oflag &= ~OPOST);
  TRY(slave, "a\tb\n\t", modes.c_oflag |= TAB3 | OLCUC);
  TRY(slave, "\ra\r", modes.c_oflag |= ONOCR | OCRNL);
  TRY(slave, "a\n\r", modes.c_oflag = OPOST | ONOCR | ONLRET);
}

static void flow(void) {
  TRY(master, "\23a\n", 0);
  SHOW(write(slave, "x", 1));
  put(master, "\21");
  show_both("after ^Q");
  TRY(master, "\23a\n", modes.c_iflag |= IXANY);

  SHOW(tcflow(slave, TCOOFF));
  put(master, "\21");
  show_both("^Q does not undo tcflow");
  SHOW(write(slave, "x", 1));
  SHOW(tcflow(slave, TCOON));
  SHOW(write(slave, "x", 1));
  SHOW(tcflow(slave, TCIOFF));
  SHOW(tcdrain(slave));
  show_both("flowing");
}

static void changes(void) {
  TRY(master, "half", 0);
  modes.c_lflag &= ~ICANON;
  MUST(tcsetattr(slave, TCSADRAIN, &modes));
  show_both("made raw");

  TRY(master, "flushed", 0);
  MUST(tcflush(slave, TCIFLUSH));
  put(master, "also");
  show_both("tcflush");
  MUST(tcsetattr(slave, TCSAFLUSH, &modes));
  put(master, "kept\nrest\4");
  printf("in pieces:");
  show_reads(slave, 2);
  SAY(".");
}

static void long_line(void) {
  static char line[5000];
  TRY(master, "", modes.c_lflag &= ~ECHO);
  MUST(fcntl(master, F_SETFL, 0));
  MUST(fcntl(slave, F_SETFL, 0));
  memset(line, 'x', sizeof line - 1);
  put(master, line);
  put(master, "\n");
  SHOW(read(slave, line, sizeof line));
  SHOW(line[4095]);
}

static void set_patience(int minimum, int tenths) {
  cfmakeraw(&modes);
  modes.c_cc[VMIN] = minimum;
  modes.c_cc[VTIME] = tenths;
  MUST(tcsetattr(slave, TCSANOW, &modes));
}

static void timed_reads(void) {
  set_patience(0, 0);
  show_read("no minimum, no time", slave, 9);
  set_patience(0, 1);
  show_read("the time runs out", slave, 9);
  set_patience(5, 1);
  put(master, "ab");
  show_read("a pause after a byte", slave, 9);
  set_patience(3, 0);
  pid_t typist = SPAWN(put(master, "a"); usleep(20000); put(master, "bc"));
  show_read("the minimum", slave, 9);
  join(typist);
  put(master, "de");
  show_read("a read below the minimum", slave, 2);
}

// More than any queue holds, in each direction.
static void bulk(int from, int to) {
  static char bytes[100000];
  pid_t writer = SPAWN(memset(bytes, 'x', sizeof bytes - 1); put(from, bytes));
  size_t total = 0;
  while (total < sizeof bytes - 1)
    total += MUST(read(to, bytes + total, sizeof bytes - total));
  join(writer);
  SHOW(all_bytes_are(bytes, total, 'x'));
}

int main(void) {
  keys();
  output();
  flow();
  changes();
  long_line();
  timed_reads();
  bulk(master, slave);
  bulk(slave, master);
}
