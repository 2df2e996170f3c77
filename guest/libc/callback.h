// Calls a program's callback as a native machine would, whatever it was declared to take and
// return: spare arguments are dropped, and a missing result is NULL.
#pragma once

// Twice the number of word-sized parameters, and one more if it returns a word.
#define SHAPE(parameters, results) (2 * (parameters) + (results))

// `expected` serves for a function whose shape is not known, such as one in a shared library.
void *__call_back(void *function, int expected, void *first, void *second, void *third);
