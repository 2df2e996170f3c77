#pragma once

#include_next <string.h>

#ifdef _GNU_SOURCE
#include <forkbox/linkage.h>

__BEGIN_DECLS
char *__gnu_strerror_r(int, char *, size_t);
__END_DECLS

// GNU's strerror_r returns the text, whereas POSIX's returns an error number.
#define strerror_r __gnu_strerror_r

#undef strdupa
#define strdupa(text) strndupa(text, (size_t)-1)
#define strndupa(text, most)                                                                       \
  (__extension__({                                                                                 \
    const char *__text = (text);                                                                   \
    size_t __length = strnlen(__text, most);                                                       \
    char *__copy = (char *)__builtin_alloca(__length + 1);                                         \
    __copy[__length] = '\0';                                                                       \
    (char *)memcpy(__copy, __text, __length);                                                      \
  }))
#endif
