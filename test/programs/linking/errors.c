// Each failure names what is missing.
// @library counter
// @library doubler
#include "libraries.h"

int main(void) {
  SHOW(dlerror() == NULL);
  SHOW(!dlopen("./libmissing.so", RTLD_NOW) && error_names("libmissing.so"));
  SHOW(!dlopen("libmissing.so", RTLD_NOW) && error_names("libmissing.so"));
  new_file("text.so", "This is text, and long enough to be taken for the header of any library.\n");
  SHOW(!dlopen("./text.so", RTLD_NOW) && error_names("text.so"));
  SHOW(!dlopen("/tmp", RTLD_NOW) && error_names("/tmp"));
  SHOW(!dlopen("./libcounter.so", 0) && error_names("mode"));

  // Only a global library serves another that does not name it.
  void *counter = open_library("./libcounter.so", RTLD_NOW);
  SHOW(!dlsym(counter, "no_such_symbol") && error_names("no_such_symbol"));
  SHOW(!dlopen("./libdoubler.so", RTLD_NOW) && error_names("next"));
  open_library("./libcounter.so", RTLD_NOW | RTLD_GLOBAL);
  SHOW(dlsym(RTLD_DEFAULT, "next") != NULL);
  SHOW(call(open_library("./libdoubler.so", RTLD_NOW), "twice_next"));
}
