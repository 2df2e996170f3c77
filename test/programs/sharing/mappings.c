// MAP_SHARED between processes, and between a mapping and its file.
#include "sharing.h"

static void spinning(int fd) {
  volatile int *turn = (int *)map_shared(sizeof *turn, READ_WRITE, fd, 0);
  pid_t child = MUST(fork());
  for (int mine = child ? 0 : 1; mine < 20; mine += 2) {
    while (*turn != mine) {
    }
    *turn = mine + 1;
  }
  if (child == 0)
    _exit(0);
  join(child);
  SHOW(*turn);
}

static void kernel_writes(void) {
  char *page = map_shared(PAGE, READ_WRITE, -1, 0);
  Pipe pipe = new_pipe();
  put(pipe.writer, "read by the child");
  join(SPAWN(MUST(read(pipe.reader, page + 8, 100)), (void)SPAWN(_exit(3)),
             MUST(wait((int *)page))));
  SAY("%s, status %d", page + 8, WEXITSTATUS(*(int *)page));
  reap("writer", SPAWN(strcpy(escape(page), "last words"), raise(SIGKILL)));
  SAY("%s", page);
}

static void with_the_file(void) {
  int fd = new_file("file", "0123456789");
  char *bytes = map_shared(10, READ_WRITE, fd, 0);
  SHOW(all_bytes_are(bytes + 10, PAGE - 10, 0));
  bytes[0] = 'm';
  MUST(pwrite(fd, "w", 1, 1));
  join(SPAWN(bytes[2] = 'c', MUST(pwrite(fd, "x", 1, 3))));
  SAY("%s", bytes);
  show_file("file");
  MUST(pwrite(fd, bytes, 4, 10));
  SAY("%s", bytes);
  MUST(ftruncate(fd, 2));
  MUST(ftruncate(fd, 10));
  SHOW(bytes[1] == 'w' && all_bytes_are(bytes + 2, PAGE - 2, 0));

  join(SPAWN(bytes[100] = 't'));
  SHOW(stat_of(fd).st_size);
  MUST(munmap(bytes, 10));

  MUST(futimens(fd, (struct timespec[]){{1, 0}, {1, 0}}));
  bytes = map_shared(10, READ_WRITE, fd, 0);
  MUST(msync(bytes, 10, MS_SYNC));
  SHOW(stat_of(fd).st_mtime);
  bytes[0] = 'n';
  MUST(msync(bytes, 10, MS_SYNC));
  SHOW(stat_of(fd).st_mtime > 1);
  MUST(close(fd));
  MUST(unlink("file"));
  join(SPAWN(bytes[1] = 'o'));
  SAY("%s", bytes);
}

static void twice_in_one_process(void) {
  int fd = new_file("twice", "....");
  char *one = map_shared(4, READ_WRITE, fd, 0), *other = map_shared(4, READ_WRITE, fd, 0);
  char *viewer = map_shared(4, PROT_READ, fd, 0);
  one[0] = 'a';
  other[1] = 'b';
  stat_of(fd);
  SAY("%s %s %s", one, other, viewer);
  one[2] = 'c';
  Pipe pipe = new_pipe();
  one[3] = 'd';
  MUST(write(pipe.writer, viewer + 2, 2));
  MUST(read(pipe.reader, other, 2));
  SAY("%s", one);
}

static void parts(void) {
  int fd = new_file("parts", "");
  MUST(ftruncate(fd, 4 * PAGE));
  char *pages = map_shared(4 * PAGE, READ_WRITE, fd, 0);
  for (int i = 0; i < 4; i++)
    pages[i * PAGE] = 'a' + i;
  MUST(munmap(pages + PAGE, PAGE));
  SHOW(mprotect(pages, 4 * PAGE, READ_WRITE));
  int private = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
  SHOW(mmap(pages + 2 * PAGE, PAGE, READ_WRITE, private, -1, 0) == pages + 2 * PAGE);
  SHOW(mmap(pages, PAGE, READ_WRITE, MAP_SHARED | MAP_FIXED, fd, PAGE) == pages && *pages == 'b');
  join(SPAWN(pages[0] = 'B', pages[2 * PAGE] = 'C', pages[3 * PAGE] = 'D'));
  for (int i = 0; i < 4; i++) {
    MUST(lseek(fd, i * PAGE, SEEK_SET));
    show_read("page", fd, 1);
  }
}

static void protection(void) {
  int fd = new_file("guarded", "old"), reader = MUST(open("guarded", O_RDONLY));
  SHOW((intptr_t)mmap(NULL, 3, READ_WRITE, MAP_SHARED, reader, 0));
  SHOW((intptr_t)mmap(NULL, 3, PROT_READ, MAP_SHARED, -1, 0));
  SHOW(mprotect(map_shared(3, PROT_READ, reader, 0), 3, READ_WRITE));
  char *bytes = map_shared(3, PROT_READ, fd, 0);
  SHOW(mprotect(bytes, 3, READ_WRITE));
  memcpy(bytes, "new", 3);
  SHOW(mprotect(bytes, 3, PROT_READ));
  show_file("guarded");
  SHOW(mlock(bytes + 1, 2));
  SHOW(munlock(bytes, 3));
  SHOW(mlock(NULL, 1));
  SHOW(mlockall(0));
  SHOW(munlockall());
}

static void named(char *self) {
  const char *name = own_name();
  int fd = MUST(shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600));
  SHOW(fcntl(fd, F_GETFD));
  SHOW(shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600));
  MUST(ftruncate(fd, 100));
  char *bytes = map_shared(100, READ_WRITE, fd, 0);
  join(SPAWN(strcpy(bytes, "before exec"), execl(self, self, name, NULL)));
  SAY("%s", bytes);
  SHOW(shm_unlink(name));
  SHOW(shm_unlink(name));
  SHOW(shm_open("/a/b", O_RDWR | O_CREAT, 0600));
}

int main(int argc, char **argv) {
  if (argc > 1) {
    strcat(map_shared(100, READ_WRITE, MUST(shm_open(argv[1], O_RDWR, 0)), 0), ", and after");
    return 0;
  }
  spinning(-1);
  spinning(MUST(open("/dev/zero", O_RDWR)));
  kernel_writes();
  with_the_file();
  twice_in_one_process();
  parts();
  protection();
  named(argv[0]);
}
