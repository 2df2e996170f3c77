// A server that forks a child for each connection, and three
// clients, on the machine's own network.
#include <arpa/inet.h>
#include <ctype.h>
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

static void serve(int listener) {
  signal(SIGCHLD, SIG_IGN); // Children then leave no zombies.
  for (;;) {
    int client = accept(listener, NULL, NULL);
    if (fork() == 0) {
      for (char byte; read(client, &byte, 1) > 0;
           write(client, &byte, 1))
        byte = toupper(byte);
      _exit(0);
    }
    close(client);
  }
}

static void ask(struct sockaddr_in *address, int number) {
  int server = socket(AF_INET, SOCK_STREAM, 0);
  if (connect(server, (struct sockaddr *)address, sizeof *address) <
      0)
    err(1, "connect");
  dprintf(server, "hello from client %d\n", number);
  shutdown(server, SHUT_WR);
  for (char byte; read(server, &byte, 1) > 0;)
    putchar(byte);
  close(server);
}

int main(void) {
  struct sockaddr_in address = {.sin_family = AF_INET,
                                .sin_port = htons(8000)};
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  int listener = socket(AF_INET, SOCK_STREAM, 0);
  if (bind(listener, (struct sockaddr *)&address, sizeof address) <
          0 ||
      listen(listener, 5) < 0)
    err(1, "port 8000");

  pid_t server = fork();
  if (server == 0)
    serve(listener);
  for (int number = 1; number <= 3; number++)
    ask(&address, number);
  kill(server, SIGTERM);
}
