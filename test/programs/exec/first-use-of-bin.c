// The first exec from /bin waits for it to be filled. The next wait must not take itself for that.
#include "check.h"

int main(void) {
  SAY("before");
  MUST(execl("/bin/sleep", "sleep", "0.01", NULL));
}
