// The machine knows only itself, and refuses descriptors in flight that could never be freed.
// @forkbox-only Linux has a network, collects cycles, and may lack /etc/services
#include "sockets.h"
#include <arpa/inet.h>
#include <netdb.h>
#include <sys/event.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <wasi/api.h>

// The two arguments that name an address.
static void addresses(void) {
  // Reserved for documentation.
  struct sockaddr_in far = {
      .sin_family = AF_INET, .sin_port = htons(80), .sin_addr = {inet_addr("192.0.2.1")}};
  struct sockaddr_in privileged = loopback(80);
  int tcp = MUST(socket(AF_INET, SOCK_STREAM, 0)), udp = MUST(socket(AF_INET, SOCK_DGRAM, 0));
  SHOW(connect(tcp, AT(far)));
  SHOW(sendto(udp, "x", 1, 0, AT(far)));
  SHOW(bind(tcp, AT(far)));
  SHOW(bind(tcp, AT(privileged)));
  SHOW(socket(AF_INET6, SOCK_STREAM, 0));
  SHOW(socket(AF_INET, SOCK_RAW, 0));
  SHOW(send(udp, "x", 1, MSG_OOB));
  SHOW(recv(udp, NULL, 0, 1 << 20));
}

static void names(void) {
  struct addrinfo *found;
  SAY("%s", gai_strerror(getaddrinfo("example.invalid", NULL, NULL, &found)));
  SHOW(gethostbyname("example.invalid") == NULL && h_errno == HOST_NOT_FOUND);
  SHOW(getaddrinfo("forkbox", "domain", &(struct addrinfo){.ai_flags = AI_CANONNAME}, &found));
  SAY("%s", found->ai_canonname);
  for (struct addrinfo *entry = found; entry; entry = entry->ai_next) {
    char host[NI_MAXHOST], service[NI_MAXSERV];
    getnameinfo(entry->ai_addr, entry->ai_addrlen, host, sizeof host, service, sizeof service, 0);
    SAY("  %s %s/%s", host, service, getprotobynumber(entry->ai_protocol)->p_name);
  }
  SHOW(ntohs(getservbyname("http", "tcp")->s_port));
  SHOW(getservbyname("http", "udp") == NULL);
  SAY("%s", getservbyport(htons(123), NULL)->s_proto);
  SHOW(getprotobyname("udp")->p_proto);
}

static int pass(int carrier, int fd) {
  struct {
    struct cmsghdr header;
    int fd;
  } control = {{CMSG_LEN(sizeof fd), SOL_SOCKET, SCM_RIGHTS}, fd};
  return sendmsg(carrier,
                 &(struct msghdr){NULL, 0, &(struct iovec){"x", 1}, 1, &control, sizeof control, 0},
                 0);
}

static void cycles(void) {
  Pair a = unix_pair(SOCK_STREAM), b = unix_pair(SOCK_STREAM), c = unix_pair(SOCK_STREAM);
  SHOW(pass(a.near, kqueue()));
  SHOW(pass(a.near, a.far));
  SHOW(pass(a.near, b.far));
  SHOW(pass(b.near, a.far));
  SHOW(pass(b.near, c.far));
  SHOW(pass(c.near, a.far));
  show_read("taken out", a.far, 1);
  SHOW(pass(b.near, a.far));

  struct sockaddr_un name = {AF_UNIX, "name"};
  int server = MUST(socket(AF_UNIX, SOCK_STREAM, 0)),
      client = MUST(socket(AF_UNIX, SOCK_STREAM, 0));
  MUST(bind(server, AT(name)));
  MUST(listen(server, 1));
  MUST(connect(client, AT(name)));
  SHOW(pass(client, server));
  SHOW(pass(client, c.far));
  SHOW(pass(b.near, server));
}

static void through_wasi(void) {
  struct sockaddr_in address = loopback(2000);
  int server = MUST(socket(AF_INET, SOCK_STREAM, 0)),
      client = MUST(socket(AF_INET, SOCK_STREAM, 0)), accepted;
  MUST(bind(server, AT(address)));
  MUST(listen(server, 1));
  MUST(connect(client, AT(address)));
  uint8_t text[10] = "hello";
  __wasi_size_t count;
  __wasi_roflags_t flags;
  SHOW(__wasi_sock_accept(server, 0, &accepted));
  SHOW(__wasi_sock_send(client, &(__wasi_ciovec_t){text, 5}, 1, 0, &count));
  SHOW(__wasi_sock_shutdown(client, __WASI_SDFLAGS_WR));
  SHOW(__wasi_sock_recv(accepted, &(__wasi_iovec_t){text, 10}, 1, 3, &count, &flags));
  SHOW(count);
  show_read("after that peek", accepted, 10);
  SHOW(__wasi_sock_shutdown(STDOUT_FILENO, __WASI_SDFLAGS_RD) == ENOTSOCK);
}

int main(void) {
  addresses();
  names();
  cycles();
  through_wasi();
}
