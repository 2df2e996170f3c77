import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { ENDLESS_SOURCE } from "../machine/compiler/inside.ts";
import { withCheckHeader } from "../support/sources.ts";
import { serveStatically } from "../support/static-server.ts";

const main = (body: string) => withCheckHeader(`#include "check.h"\n#include <pthread.h>\n${body}`);

test("a guest sees nothing of the host's files, variables or network", async () => {
  const source = main(`
    #include <arpa/inet.h>
    extern char **environ;
    int main(int argc, char **argv) {
      for (char **variable = environ; *variable; variable++) puts(*variable);
      printf("%d\\n", access(argv[argc - 1], F_OK));
      struct sockaddr_in to = {AF_INET, htons(atoi(argv[1])), {htonl(INADDR_LOOPBACK)}};
      connect(socket(AF_INET, SOCK_STREAM, 0), (void *)&to, sizeof to);
      puts(strerror(errno));
    }`);
  const server = await serveStatically(".");
  const args = [new URL(server.url).port, import.meta.filename];
  const { stdout } = await run(source, { args }).finally(server.close);
  expect(stdout).toBe("PATH=/bin\nHOME=/home/user\n-1\nConnection refused\n");
});

test("threads and descriptors stop at their limits, even for the super user", async () => {
  const source = main(`
    #include <sys/resource.h>
    void *rest(void *unused) { pause(); return unused; }
    int main(void) {
      int threads = 0, last = 0, error;
      for (pthread_t thread; !(error = pthread_create(&thread, NULL, rest, NULL));) threads++;
      setrlimit(RLIMIT_NOFILE, &(struct rlimit){99, 99});
      for (int fd; (fd = dup(0)) >= 0;) last = fd;
      printf("%d %d %d %d", threads, error == EAGAIN, last, errno == EMFILE);
    }`);
  expect((await run(source, { maxThreads: 3, maxDescriptors: 20, uid: 0 })).stdout).toBe(
    "3 1 19 1",
  );
});

test("diagnostics are data", async () => {
  const files = {
    "a b/x.h": "#warning old",
    "m.c": '#include "a b/x.h"\nint main(void) { int é; }',
  };
  const { diagnostics } = await compile(files, { flags: ["-Wall"] });
  expect(diagnostics).toEqual([
    { severity: "warning", file: "a b/x.h", line: 1, column: 2, message: "old [-W#warnings]" },
    {
      severity: "warning",
      file: "m.c",
      line: 2,
      column: 22,
      message: expect.stringContaining("'é'"),
    },
  ]);
  await expect(compile("int f(void); int main(void) { f(); }")).rejects.toMatchObject({
    code: "COMPILE",
    diagnostics: [{ severity: "error", message: "undefined symbol: f" }],
  });
});

test("a source that explodes is stopped by the time limit or a signal", async () => {
  const files = { "slow.c": ENDLESS_SOURCE };
  await expect(compile(files, { timeoutSeconds: 0.3 })).rejects.toMatchObject({
    code: "TIME_LIMIT",
    message: "the time limit of 0.3 s ran out while compiling",
  });
  await expect(run(files, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({
    code: "ABORTED",
  });
});
