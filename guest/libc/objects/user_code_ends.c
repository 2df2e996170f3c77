// This marker is linked after the user's code and before the libraries'. The host adds the fuel
// checks that expose data races only to the functions before it.
#include "export.h"

EXPORT(END_OF_USER_CODE)(void) {}
