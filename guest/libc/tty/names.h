#pragma once

// A buffer of this size holds the name of any terminal.
#define NAME_SIZE 20
