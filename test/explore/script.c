// Runs argv[1], in which a character is a call, and parentheses hold what a child does. A process
// writes what it has seen only at its end, so that little but the calls themselves orders them.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static char seen[256];
static int length, ends[2], file, child;

static void note(int value) {
  length += sprintf(seen + length, "%d,", value < 0 ? -errno : value);
}

static void finish(void) {
  if (length > 0)
    write(1, seen, length);
  _exit(0);
}

static void on_signal(int signal) {
  note(signal);
}

static int read_byte(int fd) {
  char byte = 0;
  return read(fd, &byte, 1) < 0 ? -1 : byte;
}

static const char *past_child(const char *at) {
  for (int depth = 1; depth > 0; depth += (*at == '(') - (*at == ')'))
    at++;
  return at;
}

int main(int argc, char **argv) {
  sigset_t set;
  pipe(ends);
  file = open("file", O_RDWR | O_CREAT, 0600);
  for (const char *at = argv[argc - 1]; *at; at++) {
    char place = 1 + (at - argv[argc - 1]);
    // clang-format off
    switch (*at) {
    case '(': if ((child = fork())) at = past_child(at); else length = 0; break;
    case ')': finish(); break;
    case 'a': case 'b': write(1, at, 1); break;
    case 'w': note(wait(NULL)); break;
    case 'n': note(waitpid(-1, NULL, WNOHANG)); break;
    case 'p': note(getppid()); break;
    case 'P': note(getpid()); break;
    case '>': write(ends[1], &place, 1); break;
    case '<': note(read_byte(ends[0])); break;
    case '[': close(ends[0]); break;
    case ']': close(ends[1]); break;
    case 'N': fcntl(ends[0], F_SETFL, O_NONBLOCK); break;
    case 'f': write(file, &place, 1); break;
    case 'g': lseek(file, 0, SEEK_SET); break;
    case 'r': note(read_byte(file)); break;
    case 'l': note(lockf(file, F_TLOCK, 0)); break;
    case 'k': if (child > 0) note(kill(child, SIGTERM)); break;
    case 'h': signal(SIGCHLD, on_signal); break;
    case 'i': signal(SIGCHLD, SIG_IGN); break;
    case 'm': sigemptyset(&set); sigaddset(&set, SIGCHLD); sigprocmask(SIG_BLOCK, &set, NULL); break;
    case 'q': sigpending(&set); note(sigismember(&set, SIGCHLD)); break;
    case 's': sleep(1); break;
    case 'x': __builtin_trap();
    }
    // clang-format on
  }
  finish();
}
