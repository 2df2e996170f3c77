// The compiler-related macros that BSD and GNU code expects to find here.
#pragma once

#include <features.h>
#include <forkbox/linkage.h>

#define __P(parameters) parameters
#define __CONCAT(a, b) a##b
#define __STRING(text) #text
#define __THROW
#define __nonnull(positions) __attribute__((__nonnull__ positions))
#define __wur __attribute__((__warn_unused_result__))
#define __attribute_pure__ __attribute__((__pure__))
#define __attribute_malloc__ __attribute__((__malloc__))
