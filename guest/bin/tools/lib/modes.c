#include "files.h"

enum { READ_BITS = 0444, WRITE_BITS = 0222, EXECUTE_BITS = 0111, ID_BITS = S_ISUID | S_ISGID };

mode_t current_umask(void) {
  mode_t mask = umask(0);
  umask(mask);
  return mask;
}

static mode_t bits_of_class(char letter) {
  switch (letter) {
  case 'u':
    return S_ISUID | S_IRWXU;
  case 'g':
    return S_ISGID | S_IRWXG;
  case 'o':
    return S_ISVTX | S_IRWXO;
  case 'a':
    return PERMISSION_BITS;
  default:
    return 0;
  }
}

static mode_t bits_of_permission(char letter, mode_t mode) {
  switch (letter) {
  case 'r':
    return READ_BITS;
  case 'w':
    return WRITE_BITS;
  case 'X':
    return S_ISDIR(mode) || (mode & EXECUTE_BITS) ? EXECUTE_BITS : 0;
  case 'x':
    return EXECUTE_BITS;
  case 's':
    return ID_BITS;
  default:
    return S_ISVTX;
  }
}

// Reads the permissions after +, - or =, and returns their bits for all of user, group and other.
static mode_t read_permissions(const char **text, mode_t mode) {
  if (**text && strchr("ugo", **text)) {
    mode_t own = mode & bits_of_class(*(*text)++);
    return (own & READ_BITS ? READ_BITS : 0) | (own & WRITE_BITS ? WRITE_BITS : 0) |
           (own & EXECUTE_BITS ? EXECUTE_BITS : 0);
  }
  mode_t bits = 0;
  while (**text && strchr("rwxXst", **text))
    bits |= bits_of_permission(*(*text)++, mode);
  return bits;
}

// Applies one clause, such as "ug+r-w". False if it has no operator.
static bool apply_clause(const char **text, mode_t *mode, mode_t mask) {
  mode_t classes = 0;
  while (bits_of_class(**text))
    classes |= bits_of_class(*(*text)++);
  const char *start = *text;
  while (**text && strchr("+-=", **text)) {
    char action = *(*text)++;
    mode_t bits = read_permissions(text, *mode) & (classes ? classes : ~mask);
    mode_t kept = S_ISDIR(*mode) ? ID_BITS : 0;
    if (action == '=')
      *mode &= ~((classes ? classes : PERMISSION_BITS) & ~kept);
    *mode = action == '-' ? *mode & ~bits : *mode | bits;
  }
  return *text > start;
}

mode_t change_mode(const char *change, mode_t mode, mode_t mask) {
  if (*change >= '0' && *change <= '7') {
    char *end;
    unsigned long bits = strtoul(change, &end, 8);
    if (!*end && bits <= PERMISSION_BITS)
      return bits;
  }
  for (const char *next = change; apply_clause(&next, &mode, mask);) {
    if (!*next)
      return mode & PERMISSION_BITS;
    if (*next++ != ',')
      break;
  }
  refuse("invalid mode '%s'", change);
}

char type_letter(mode_t mode) {
  return S_ISDIR(mode)    ? 'd'
         : S_ISLNK(mode)  ? 'l'
         : S_ISCHR(mode)  ? 'c'
         : S_ISBLK(mode)  ? 'b'
         : S_ISFIFO(mode) ? 'p'
         : S_ISSOCK(mode) ? 's'
                          : '-';
}
