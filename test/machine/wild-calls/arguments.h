// Arguments for system calls that are often nearly right.
#include <netinet/in.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>

enum { BUFFERS = 8, BUFFER_WORDS = 64, PAGES = 4, PAGE = 4096 };
// What a child has open when it starts.
enum { DIRECTORY = 3, QUEUE, FIRST_SOCKET, SOCKETS = 6 };
enum { REGULAR_FILE = FIRST_SOCKET + SOCKETS, TERMINAL, FD_COUNT = 20 };

static uint64_t state;
static uint32_t buffers[BUFFERS][BUFFER_WORDS];
static char pages[PAGES][PAGE] __attribute__((aligned(PAGE)));
static const char *const queue_names[] = {"/q", "/r", "q", "r"};

static uint32_t below(uint32_t limit) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (state >> 33) % limit;
}

#define PICK(...) ((const uint32_t[]){__VA_ARGS__})[below(sizeof((uint32_t[]){__VA_ARGS__}) / 4)]

static uint32_t any_string(void) {
  static const char *const paths[] = {"",          ".",          "../wild",   "/",    "a",
                                      "a/",        "a/b",        "b",         "c",    "/dev/ptmx",
                                      "/dev/tty",  "b",          "link",      "fifo", "/dev/fd/3",
                                      "/dev/zero", "../program", "/dev/pts/0"};
  return (uintptr_t)paths[below(sizeof paths / sizeof *paths)];
}

static uint32_t any_fd(void) {
  return below(8) ? below(FD_COUNT) : PICK(-1, -2, -2, 1023, 1024, INT32_MAX, INT32_MIN);
}

static uint32_t any_pointer(void) {
  uint32_t end = __builtin_wasm_memory_size(0) << 16;
  return below(8) ? (uintptr_t)buffers[below(BUFFERS)]
                  : PICK(0, 0, 0, 1, end - 1, end - 4, end, -4);
}

static uint32_t any_int(void) {
  switch (below(8)) {
  case 0:
    return 1u << below(32);
  case 1:
    return PICK(-1, -2, INT32_MAX, INT32_MIN, 4096, 0777, 0102, 01102, 1030, getpid(), below(70));
  case 2:
    return below(2) ? 0x5400 + below(0x60) : any_pointer();
  default:
    return below(2) ? 0 : below(below(2) ? 4 : 20);
  }
}

static uint32_t any_size(void) {
  return below(8) ? PICK(0, 1, 1, 2, 3, 4, 8, 16, 110, 256, 4096) : any_int();
}

static uint64_t any_long(void) {
  return below(4) ? any_size() : ((uint64_t)any_int() << 32 | any_int());
}

// So that a buffer can pass for iovecs, a time, an address and the like.
static void scramble(uint32_t *buffer) {
  int style = below(4);
  for (int i = 0; i < BUFFER_WORDS; i++)
    buffer[i] = style == 0   ? (i % 2 ? any_size() : any_pointer())
                : style == 1 ? (below(4) ? 0 : any_int())
                : style == 2 ? any_int()
                             : (i % 2 ? 0 : below(FD_COUNT));
}

static uint32_t any_directory(void) {
  return below(4) ? DIRECTORY : any_fd();
}

static uint32_t any_queue(void) {
  return below(4) ? QUEUE : any_fd();
}

static uint32_t any_socket(void) {
  return below(4) ? FIRST_SOCKET + below(SOCKETS) : any_fd();
}

static uint32_t any_file(void) {
  return below(4) ? REGULAR_FILE : any_fd();
}

static uint32_t any_terminal(void) {
  return below(2) ? TERMINAL : any_fd();
}

static uint32_t any_request(void) {
  return below(4) ? TCGETS + below(0x30) : PICK(TIOCGPTN, TIOCSPTLCK, FIONREAD, FIONBIO, any_int());
}

static uint32_t any_family(void) {
  return PICK(AF_UNIX, AF_UNIX, AF_INET, any_int());
}

static uint32_t any_socket_type(void) {
  return PICK(SOCK_STREAM, SOCK_DGRAM, any_int());
}

static uint32_t any_pages(void) {
  return below(4) ? PAGE * below(3) : any_size();
}

static uint32_t any_queue_name(void) {
  return (uintptr_t)queue_names[below(sizeof queue_names / sizeof *queue_names)];
}

static uint32_t any_pid(void) {
  return below(2) ? PICK(0, getpid()) : any_int();
}

static uint32_t any_ipc_id(void) {
  return below(4) ? below(3) : any_int();
}

static uint32_t any_page(void) {
  return below(4) ? (uintptr_t)pages[below(PAGES)] : any_pointer();
}

static size_t path_length;

static uint32_t any_path(void) {
  uint32_t path = any_string();
  path_length = strlen((const char *)path);
  return below(8) ? path : any_pointer();
}

static uint32_t any_path_length(void) {
  return below(8) ? path_length : any_size();
}

static uint32_t any_iovecs(void) {
  static uint32_t iovecs[BUFFER_WORDS];
  for (int i = 0; i < 8; i++)
    iovecs[i] = i % 2 ? any_size() : any_pointer();
  return below(4) ? (uintptr_t)iovecs : any_pointer();
}

static uint32_t any_address(void) {
  static struct sockaddr_un local = {.sun_family = AF_UNIX};
  static struct sockaddr_in internet = {.sin_family = AF_INET};
  strcpy(local.sun_path, below(2) ? "socket" : (const char *)any_string());
  internet.sin_port = htons(2000 + below(2));
  internet.sin_addr.s_addr = htonl(PICK(INADDR_LOOPBACK, INADDR_ANY));
  return PICK((uintptr_t)&local, (uintptr_t)&internet, any_pointer());
}

static uint32_t any_address_length(void) {
  return PICK(sizeof(struct sockaddr_un), sizeof(struct sockaddr_in), any_size());
}

static uint32_t any_message(void) {
  static struct msghdr message;
  static struct {
    struct cmsghdr header;
    int fds[2];
  } rights;
  rights.header = (struct cmsghdr){.cmsg_len = below(4) ? sizeof rights : any_size(),
                                   .cmsg_level = SOL_SOCKET,
                                   .cmsg_type = SCM_RIGHTS};
  rights.fds[0] = any_socket();
  rights.fds[1] = any_fd();
  message = (struct msghdr){.msg_name = below(4) ? NULL : (void *)any_address(),
                            .msg_namelen = any_address_length(),
                            .msg_iov = (void *)any_iovecs(),
                            .msg_iovlen = below(4) ? 1 : any_size(),
                            .msg_control = &rights,
                            .msg_controllen = PICK(0, sizeof rights, any_size())};
  return below(4) ? (uintptr_t)&message : any_pointer();
}
