// Looking up names that need no name server.
#include "sockets.h"
#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>

// The two arguments that name an address.
static void look_up(const char *host, const char *service, int flags, int family, int type) {
  struct addrinfo hints = {.ai_flags = flags, .ai_family = family, .ai_socktype = type}, *found;
  int error = getaddrinfo(host, service, &hints, &found);
  printf("%s %s: ", host ? host : "-", service ? service : "-");
  if (error) {
    SAY("error %d", error);
    return;
  }
  char number[NI_MAXHOST], port[NI_MAXSERV];
  error = getnameinfo(found->ai_addr, found->ai_addrlen, number, sizeof number, port, sizeof port,
                      NI_NUMERICHOST | NI_NUMERICSERV);
  SAY("%s port %s, family %d, protocol %d, %d bytes (%d)", number, port, found->ai_family,
      found->ai_protocol, found->ai_addrlen, error);
  freeaddrinfo(found);
}

int main(void) {
  look_up("localhost", "8080", 0, AF_INET, SOCK_STREAM);
  look_up(NULL, "53", AI_PASSIVE, AF_INET, SOCK_DGRAM);
  look_up(NULL, "1", 0, AF_INET, SOCK_STREAM);
  look_up("127.1", NULL, 0, AF_UNSPEC, SOCK_STREAM);
  look_up("::1", "2", 0, AF_UNSPEC, SOCK_STREAM);
  look_up(NULL, NULL, 0, AF_INET, 0);
  look_up("localhost", "1", AI_NUMERICHOST, AF_INET, 0);
  look_up("127.0.0.1", "http", AI_NUMERICSERV, AF_INET, 0);
  look_up("127.0.0.1", "no-such-service", 0, AF_INET, SOCK_STREAM);
  look_up("127.0.0.1", "1", 0, AF_UNIX, 0);
  look_up("127.0.0.1", "1", 0, AF_INET, 77);
  look_up("127.0.0.1", "1", 1 << 20, AF_INET, 0);

  struct sockaddr_in address = loopback(1);
  char text[INET6_ADDRSTRLEN];
  SHOW(getnameinfo(AT(address), text, sizeof text, NULL, 0, 0));
  SAY("%s", text);
  SHOW(getnameinfo(AT(address), text, 3, NULL, 0, NI_NUMERICHOST) == EAI_OVERFLOW);
  struct hostent *host = gethostbyname("localhost");
  SAY("%s is %s", host->h_name, inet_ntop(host->h_addrtype, host->h_addr, text, sizeof text));
  SAY("and back: %s", gethostbyaddr(&address.sin_addr, 4, AF_INET)->h_name);

  struct in6_addr six;
  SHOW(inet_pton(AF_INET, "127.0.0.256", &address.sin_addr));
  SHOW(inet_pton(AF_INET6, "0:0::1", &six));
  SAY("%s", inet_ntop(AF_INET6, &six, text, sizeof text));
  SHOW(inet_pton(AF_UNIX, "", &six));
}
