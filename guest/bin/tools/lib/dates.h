// Dates as users write them. Local time is UTC in a machine.
#pragma once

#include "tool.h"
#include <time.h>

// "@SECONDS", or "YYYY-MM-DD" and then perhaps "Thh:mm[:ss[.fraction]][Z]". A space may be the T.
struct timespec parse_date(const char *text);
// "[[CC]YY]MMDDhhmm[.ss]"
struct timespec parse_stamp(const char *text);
