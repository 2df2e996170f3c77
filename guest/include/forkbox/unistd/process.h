// The part of <unistd.h> about processes.
#pragma once

pid_t fork(void);
pid_t _Fork(void);
pid_t getppid(void);
int pause(void);
