// A machine has no time zone data, and TZ has no effect.
#include <time.h>

char *tzname[2] = {"UTC", "UTC"};
int daylight;
long timezone;

void tzset(void) {}
