// Programs for Linux look here for login_tty. There are no login records.
#pragma once

#include <pty.h>
