// Linked between the user's code and the libraries'. The host lets threads race only in the former.
#include "export.h"

EXPORT(END_OF_USER_CODE)(void) {}
