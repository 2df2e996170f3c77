// Private mappings, and the program break.
// @memoryMiB 16
#include "check.h"
#include <stdint.h>
#include <sys/mman.h>

enum { PAGE = 4096, ANONYMOUS = MAP_PRIVATE | MAP_ANONYMOUS };

static char *map(void *address, size_t length, int flags, int fd, off_t offset) {
  return mmap(address, length, PROT_READ | PROT_WRITE, flags, fd, offset);
}

static void anonymous(void) {
  char *pages = map(NULL, 3 * PAGE - 1, ANONYMOUS, -1, 0);
  SHOW((uintptr_t)pages % getpagesize() == 0 && all_bytes_are(pages, 3 * PAGE, 0));
  memset(pages, 'p', 3 * PAGE);
  join(SPAWN(SHOW(pages[0] == 'p'), memset(escape(pages), 'c', PAGE)));
  SHOW(munmap(pages + PAGE, 1));
  SHOW(msync(pages, 3 * PAGE, MS_SYNC));
  SHOW(pages[0] == 'p' && pages[2 * PAGE] == 'p');
  SHOW(map(pages, PAGE, ANONYMOUS | MAP_FIXED, -1, 0) == pages && pages[0] == 0);
  SHOW(munmap(pages + 1, PAGE));
  SHOW(munmap(pages, 3 * PAGE));
  SHOW((intptr_t)map(NULL, 0, ANONYMOUS, -1, 0));
  SHOW((intptr_t)map(NULL, SIZE_MAX - 10, ANONYMOUS, -1, 0));

  // More in all than the machine has.
  for (int i = 0; i < 40; i++)
    MUST(munmap((void *)(intptr_t)MUST((intptr_t)map(NULL, 1 << 20, ANONYMOUS, -1, 0)), 1 << 20));
}

static void files(void) {
  int fd = new_file("file", "first page");
  MUST(pwrite(fd, "second", 6, PAGE));
  char *whole = map(NULL, 5, MAP_PRIVATE, fd, 0), *second = map(NULL, PAGE, MAP_PRIVATE, fd, PAGE);
  whole[0] = 'F';
  SAY("%s, %s", whole, second);
  show_read("file", fd, 10);
  SHOW((intptr_t)map(NULL, 1, MAP_PRIVATE, fd, 1));
  SHOW((intptr_t)map(NULL, 1, MAP_PRIVATE, 99, 0));
  SHOW((intptr_t)map(NULL, 1, MAP_PRIVATE, open("file", O_WRONLY), 0));
  SHOW((intptr_t)map(NULL, 1, MAP_PRIVATE, new_pipe().reader, 0));
  SHOW(*map(NULL, 1, MAP_PRIVATE, open("/dev/zero", O_RDONLY), 0));
}

static void program_break(void) {
  char *start = sbrk(0);
  SHOW((char *)sbrk(3) - start);
  SHOW((char *)sbrk(100000) - start);
  memset(start, 'b', 100003);
  SHOW(brk(start + 1));
  SHOW((char *)sbrk(100000) - start);
  SHOW(start[0] == 'b' && start[99999] == 0);

  // malloc works around a break that has been moved.
  char *allocated = malloc(3 << 20);
  memset(escape(allocated), 'm', 3 << 20);
  SHOW((uintptr_t)allocated % 16 == 0 && start[0] == 'b' && start[100000] == 0);
}

int main(void) {
  SHOW(getpagesize());
  anonymous();
  files();
  program_break();
}
