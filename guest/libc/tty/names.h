#pragma once

// Holds the name of any terminal.
#define NAME_SIZE 20
