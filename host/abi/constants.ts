/** The few of the kernel's numbers that the host needs. */

export const Errno = {
  E2BIG: 1,
  EACCES: 2,
  EEXIST: 20,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  ENAMETOOLONG: 37,
  ENOENT: 44,
  ENOEXEC: 45,
  ENOMEM: 48,
  ENOSPC: 51,
  ENOSYS: 52,
  ENOTDIR: 54,
  EPERM: 63,
} as const;

export const Signal = {
  SIGILL: 4,
  SIGTRAP: 5,
  SIGABRT: 6,
  SIGBUS: 7,
  SIGFPE: 8,
  SIGKILL: 9,
  SIGSEGV: 11,
  SIGSYS: 31,
} as const;

export const AT_FDCWD = -2;
export const AT_SYMLINK_NOFOLLOW = 1;
export const OpenFlag = { O_WRONLY: 1, O_CREAT: 0o100, O_TRUNC: 0o1000 } as const;
