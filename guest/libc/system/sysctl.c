#include "checked.h"
#include <forkbox/abi/setting.h>
#include <string.h>
#include <sys/sysctl.h>

enum { NAME_LENGTH = 2 };

// Every variable has the type int.
static const struct variable {
  const char *text;
  int name[NAME_LENGTH];
  int setting;
} variables[] = {
    {"kern.maxproc", {CTL_KERN, KERN_MAXPROC}, SETTING_MAX_PROCESSES},
    {"kern.maxprocperuid", {CTL_KERN, KERN_MAXPROCPERUID}, SETTING_MAX_PROCESSES_PER_USER},
    {0},
};

static int exchange(int setting, void *old, size_t *old_size, const void *new, size_t size) {
  long long before;
  __sys_getsetting(setting, &before);
  int value = before;
  if ((old && (!old_size || __sys_check_range(old, sizeof value) < 0)) ||
      (new && __sys_check_range(new, size) < 0))
    return -EFAULT;
  if (old && *old_size < sizeof value)
    return -ENOMEM;
  if (new && size != sizeof value)
    return -EINVAL;
  int result = new ? __sys_setsetting(setting, *(const int *)new) : 0;
  if (old)
    memcpy(old, &value, sizeof value);
  if (old_size)
    *old_size = sizeof value;
  return result;
}

int sysctl(const int *name, unsigned length, void *old, size_t *old_size, const void *new,
           size_t size) {
  if (length < NAME_LENGTH)
    return checked(-EINVAL);
  for (const struct variable *each = variables; each->text; each++)
    if (length == NAME_LENGTH && memcmp(name, each->name, sizeof each->name) == 0)
      return checked(exchange(each->setting, old, old_size, new, size));
  return checked(-ENOENT);
}

int sysctlnametomib(const char *text, int *name, size_t *length) {
  for (const struct variable *each = variables; each->text; each++) {
    if (strcmp(text, each->text) != 0)
      continue;
    if (*length < NAME_LENGTH)
      return checked(-ENOMEM);
    memcpy(name, each->name, sizeof each->name);
    *length = NAME_LENGTH;
    return 0;
  }
  return checked(-ENOENT);
}

int sysctlbyname(const char *text, void *old, size_t *old_size, const void *new, size_t size) {
  int name[NAME_LENGTH];
  size_t length = NAME_LENGTH;
  return sysctlnametomib(text, name, &length) < 0 ? -1
                                                  : sysctl(name, length, old, old_size, new, size);
}
