// Terminal modes. The numbers are Linux's.
#pragma once

#include <forkbox/linkage.h>
#include <sys/ttydefaults.h>

#define __NEED_pid_t
#define __NEED_struct_winsize
#include <bits/alltypes.h>

typedef unsigned char cc_t;
typedef unsigned speed_t;
typedef unsigned tcflag_t;

#include <forkbox/abi/key_count.h>

#include <forkbox/abi/guest_termios.h>

// Places in c_cc
#include <forkbox/abi/key.h>

// c_iflag
#include <forkbox/abi/input_flag.h>

// c_oflag
#include <forkbox/abi/output_flag.h>
#define XTABS TAB3

// c_cflag
#include <forkbox/abi/control_flag.h>

// c_lflag
#include <forkbox/abi/local_flag.h>

// Speeds
#include <forkbox/abi/speed.h>

// For tcsetattr
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2

// For tcflush
#include <forkbox/abi/flush_queue.h>

// For tcflow
#include <forkbox/abi/flow_action.h>

__BEGIN_DECLS

int tcgetattr(int, struct termios *);
int tcsetattr(int, int, const struct termios *);
int tcgetwinsize(int, struct winsize *);
int tcsetwinsize(int, const struct winsize *);
int tcdrain(int);
int tcflow(int, int);
int tcflush(int, int);
int tcsendbreak(int, int);
pid_t tcgetsid(int);

speed_t cfgetispeed(const struct termios *);
speed_t cfgetospeed(const struct termios *);
int cfsetispeed(struct termios *, speed_t);
int cfsetospeed(struct termios *, speed_t);
int cfsetspeed(struct termios *, speed_t);
void cfmakeraw(struct termios *);

__END_DECLS
