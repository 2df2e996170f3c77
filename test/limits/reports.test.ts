import { beforeAll, expect, test } from "vitest";
import { compile, type MachineEvent, type RunOptions, run } from "../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";

const SOURCE = `
  #include <fcntl.h>
  #include <pthread.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <string.h>
  #include <sys/resource.h>
  #include <unistd.h>
  void *idle(void *unused) { pause(); return unused; }
  int deep(int n) { volatile char frame[4096]; frame[0] = n; return deep(n + 1) + frame[0]; }
  int main(int argc, char **argv) {
    pthread_t thread;
    for (int i = 1; i < argc; i++) {
      #define ASKED(name) !strcmp(argv[i], name)
      if (ASKED("hog")) for (;;) *(char *)malloc(1 << 20) = 1;
      if (ASKED("malloc")) for (int n = 0; n < 100; n++) free(malloc(1 << 30));
      if (ASKED("stack")) deep(0);
      if (ASKED("file")) for (int fd = creat("f", 0600); write(fd, (char[4096]){0}, 4096) > 0;) {}
      if (ASKED("fork")) for (int n = 0; n < 100; n++) if (!fork()) _exit(0);
      if (ASKED("threads")) while (!pthread_create(&thread, 0, idle, 0)) {}
      if (ASKED("open")) while (dup(0) >= 0) {}
      if (ASKED("spin")) for (;;) {}
      if (ASKED("crash")) fputs("mine\\n", stderr), abort();
      if (ASKED("lower")) {
        setrlimit(RLIMIT_NPROC, &(struct rlimit){2, 2});
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){9, 9});
        setrlimit(RLIMIT_AS, &(struct rlimit){1 << 20, 1 << 20});
      }
    }
  }`;

let wasm: Uint8Array;
beforeAll(async () => {
  ({ wasm } = await compile(SOURCE));
});

const attempt = (words: string, options: RunOptions = {}) =>
  run(wasm, { args: words.split(" "), ...options });

test.for<[string, RunOptions, string, string]>([
  ["malloc", { memoryMiB: 16 }, "memoryMiB", "the memory limit of 16 MiB was reached"],
  [
    "file",
    { memoryMiB: 16 },
    "memoryMiB",
    "there is no more space for files, which share the memory limit of 16 MiB",
  ],
  [
    "fork",
    { maxProcesses: 30 },
    "maxProcesses",
    "fork failed at the limit of 30 processes: the last 10 are for the super user, so a user can have 20",
  ],
  [
    "fork",
    { maxProcesses: 10 },
    "maxProcesses",
    "fork failed at the limit of 10 processes: the last 10 are for the super user, so a user needs 12 to fork at all",
  ],
  ["fork", { maxProcesses: 5, uid: 0 }, "maxProcesses", "fork failed at the limit of 5 processes"],
  ["threads", { maxThreads: 3 }, "maxThreads", "the limit of 3 threads was reached"],
  ["open", {}, "maxDescriptors", "a process reached its limit of 1024 open file descriptors"],
])("%s under %j names its limit once, and leaves stderr alone", async (row) => {
  const [words, options, limit, message] = row;
  const result = await attempt(`${words} ${words}`, options);
  expect(result).toMatchObject({ status: 0, stderr: "", limitsHit: [{ limit, message }] });
});

test("a limit that the program has set for itself is not reported", async () => {
  expect((await attempt("lower fork open malloc")).limitsHit).toEqual([]);
});

test.each([
  ["hog", "pointer, after it had run out of memory (did malloc return NULL?)\n"],
  ["stack", "SIGSEGV: there was no memory for its stack\n"],
])("the report of a crash (%s) says that memory was short", async (words, cause) => {
  const { status, stderr, limitsHit } = await attempt(words, { memoryMiB: 4 });
  expect(stderr).toContain(cause);
  expect({ status, limitsHit }).toMatchObject({ status: 139, limitsHit: [{ limit: "memoryMiB" }] });
});

test.each([false, true])("each command has its own events, with worker: %s", async (worker) => {
  const machine = await machineWith(wasm, { maxProcesses: 10, worker });
  const events: MachineEvent[] = [];
  machine.on("limit", (event) => events.push(event));
  for (const word of ["fork", "nothing", "fork"]) await machine.run(PROGRAM_PATH, [word]);
  await machine.dispose();
  expect(events).toMatchObject([2, 4].map((pid) => ({ pid, limit: "maxProcesses" })));
});

test.for<[string, RunOptions]>([
  ["CPU_LIMIT", { cpuSeconds: 0.05 }],
  ["TIME_LIMIT", { timeoutSeconds: 0.5 }],
])("%s carries the usage, and the limits that were hit before", async ([code, limits]) => {
  const error = await attempt("fork spin", { maxProcesses: 12, ...limits }).catch((it) => it);
  expect(error).toMatchObject({
    code,
    usage: { processes: 2 },
    limitsHit: [{ limit: "maxProcesses" }],
  });
  expect(error.usage.cpuSeconds).toBeGreaterThan(limits.cpuSeconds ?? 0);
});

test.each([false, true])(
  "onNotice takes our text out of stderr, with worker: %s",
  async (worker) => {
    let notices = "";
    const onNotice = (text: string) => {
      notices += text;
    };
    const { stderr } = await attempt("crash", { onNotice, strace: true, worker });
    expect(stderr).toBe("mine\n");
    expect(notices).toMatch(/write\(2, "mine\\n".*forkbox: pid 2 was killed by SIGABRT/s);
  },
);
