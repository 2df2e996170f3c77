// The functions that only work on a struct termios.
#include <errno.h>
#include <termios.h>

#define INPUT_SPEED_SHIFT 16

static int set_speed(struct termios *modes, speed_t speed, int shift) {
  if (speed & ~CBAUD) {
    errno = EINVAL;
    return -1;
  }
  modes->c_cflag = (modes->c_cflag & ~(CBAUD << shift)) | speed << shift;
  return 0;
}

speed_t cfgetospeed(const struct termios *modes) {
  return modes->c_cflag & CBAUD;
}

// An input speed of 0 means the same as the output speed.
speed_t cfgetispeed(const struct termios *modes) {
  speed_t speed = (modes->c_cflag & CIBAUD) >> INPUT_SPEED_SHIFT;
  return speed ? speed : cfgetospeed(modes);
}

int cfsetospeed(struct termios *modes, speed_t speed) {
  return set_speed(modes, speed, 0);
}

int cfsetispeed(struct termios *modes, speed_t speed) {
  return set_speed(modes, speed, INPUT_SPEED_SHIFT);
}

int cfsetspeed(struct termios *modes, speed_t speed) {
  return cfsetospeed(modes, speed) < 0 ? -1 : cfsetispeed(modes, 0);
}

void cfmakeraw(struct termios *modes) {
  modes->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
  modes->c_oflag &= ~OPOST;
  modes->c_cflag = (modes->c_cflag & ~PARENB) | CS8;
  modes->c_lflag &= ~(ISIG | ICANON | ECHO | ECHONL | IEXTEN);
  modes->c_cc[VMIN] = 1;
  modes->c_cc[VTIME] = 0;
}
