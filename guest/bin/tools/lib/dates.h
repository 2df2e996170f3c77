// Dates as users write them. Local time is UTC in a machine.
#pragma once

#include "tool.h"
#include <time.h>

// Parses "@SECONDS", or "YYYY-MM-DD" with an optional "Thh:mm[:ss[.fraction]][Z]". A space may
// replace the T.
struct timespec parse_date(const char *text);
// "[[CC]YY]MMDDhhmm[.ss]"
struct timespec parse_stamp(const char *text);
