// Programs print these texts, so they are the ones that Linux gives.
#include <errno.h>
#include <locale.h>
#include <string.h>

// The texts are in the order of WASI's errno numbers. They form one string, because a table of
// pointers would add to the memory that every fork copies.
static const char TEXTS[] = "Success\0"                                           // 0
                            "Argument list too long\0"                            // E2BIG
                            "Permission denied\0"                                 // EACCES
                            "Address already in use\0"                            // EADDRINUSE
                            "Cannot assign requested address\0"                   // EADDRNOTAVAIL
                            "Address family not supported by protocol\0"          // EAFNOSUPPORT
                            "Resource temporarily unavailable\0"                  // EAGAIN
                            "Operation already in progress\0"                     // EALREADY
                            "Bad file descriptor\0"                               // EBADF
                            "Bad message\0"                                       // EBADMSG
                            "Device or resource busy\0"                           // EBUSY
                            "Operation canceled\0"                                // ECANCELED
                            "No child processes\0"                                // ECHILD
                            "Software caused connection abort\0"                  // ECONNABORTED
                            "Connection refused\0"                                // ECONNREFUSED
                            "Connection reset by peer\0"                          // ECONNRESET
                            "Resource deadlock avoided\0"                         // EDEADLK
                            "Destination address required\0"                      // EDESTADDRREQ
                            "Numerical argument out of domain\0"                  // EDOM
                            "Disk quota exceeded\0"                               // EDQUOT
                            "File exists\0"                                       // EEXIST
                            "Bad address\0"                                       // EFAULT
                            "File too large\0"                                    // EFBIG
                            "No route to host\0"                                  // EHOSTUNREACH
                            "Identifier removed\0"                                // EIDRM
                            "Invalid or incomplete multibyte or wide character\0" // EILSEQ
                            "Operation now in progress\0"                         // EINPROGRESS
                            "Interrupted system call\0"                           // EINTR
                            "Invalid argument\0"                                  // EINVAL
                            "Input/output error\0"                                // EIO
                            "Transport endpoint is already connected\0"           // EISCONN
                            "Is a directory\0"                                    // EISDIR
                            "Too many levels of symbolic links\0"                 // ELOOP
                            "Too many open files\0"                               // EMFILE
                            "Too many links\0"                                    // EMLINK
                            "Message too long\0"                                  // EMSGSIZE
                            "Multihop attempted\0"                                // EMULTIHOP
                            "File name too long\0"                                // ENAMETOOLONG
                            "Network is down\0"                                   // ENETDOWN
                            "Network dropped connection on reset\0"               // ENETRESET
                            "Network is unreachable\0"                            // ENETUNREACH
                            "Too many open files in system\0"                     // ENFILE
                            "No buffer space available\0"                         // ENOBUFS
                            "No such device\0"                                    // ENODEV
                            "No such file or directory\0"                         // ENOENT
                            "Exec format error\0"                                 // ENOEXEC
                            "No locks available\0"                                // ENOLCK
                            "Link has been severed\0"                             // ENOLINK
                            "Cannot allocate memory\0"                            // ENOMEM
                            "No message of desired type\0"                        // ENOMSG
                            "Protocol not available\0"                            // ENOPROTOOPT
                            "No space left on device\0"                           // ENOSPC
                            "Function not implemented\0"                          // ENOSYS
                            "Transport endpoint is not connected\0"               // ENOTCONN
                            "Not a directory\0"                                   // ENOTDIR
                            "Directory not empty\0"                               // ENOTEMPTY
                            "State not recoverable\0"                             // ENOTRECOVERABLE
                            "Socket operation on non-socket\0"                    // ENOTSOCK
                            "Operation not supported\0"                           // ENOTSUP
                            "Inappropriate ioctl for device\0"                    // ENOTTY
                            "No such device or address\0"                         // ENXIO
                            "Value too large for defined data type\0"             // EOVERFLOW
                            "Owner died\0"                                        // EOWNERDEAD
                            "Operation not permitted\0"                           // EPERM
                            "Broken pipe\0"                                       // EPIPE
                            "Protocol error\0"                                    // EPROTO
                            "Protocol not supported\0"                            // EPROTONOSUPPORT
                            "Protocol wrong type for socket\0"                    // EPROTOTYPE
                            "Numerical result out of range\0"                     // ERANGE
                            "Read-only file system\0"                             // EROFS
                            "Illegal seek\0"                                      // ESPIPE
                            "No such process\0"                                   // ESRCH
                            "Stale file handle\0"                                 // ESTALE
                            "Connection timed out\0"                              // ETIMEDOUT
                            "Text file busy\0"                                    // ETXTBSY
                            "Invalid cross-device link\0"                         // EXDEV
                            "Capabilities insufficient\0"                         // ENOTCAPABLE
                            "";

// Formats "Unknown error N" by hand, so that strerror does not link printf into the program.
static char *describe_unknown(int number) {
  static const char PREFIX[] = "Unknown error ";
  static char text[sizeof "Unknown error -2147483648"];
  char *start = text + sizeof text - 1;
  for (unsigned rest = number < 0 ? 0u - number : 0u + number; rest > 0; rest /= 10)
    *--start = '0' + rest % 10;
  if (number < 0)
    *--start = '-';
  return memcpy(start - strlen(PREFIX), PREFIX, strlen(PREFIX));
}

char *strerror(int number) {
  if (number < 0 || number > ENOTCAPABLE)
    return describe_unknown(number);
  const char *text = TEXTS;
  while (number-- > 0)
    text += strlen(text) + 1;
  return (char *)text;
}

char *strerror_l(int number, locale_t locale) {
  (void)locale;
  return strerror(number);
}
