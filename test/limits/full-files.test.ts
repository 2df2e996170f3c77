import { expect, onTestFinished, test } from "vitest";
import { compile, Machine } from "../../host/index.ts";

const MIB = 1 << 20;
const CLEAN_UP = "ls | wc -l >/dev/null && rm -r junk && echo again >new && cat new essay";

const FILL = `
  #include <fcntl.h>
  #include <stdio.h>
  #include <sys/msg.h>
  #include <sys/shm.h>
  #include <unistd.h>
  static char bytes[4096] = "\\1";
  int main(int, char **argv) {
    char name[32];
    for (int n = 0;; n++) {
      sprintf(name, "junk/%d", n % (*argv[1] == 'n' ? 1 << 30 : 1));
      int fd = open(name, O_CREAT | O_WRONLY | O_APPEND, 0600);
      if (fd < 0 || (*argv[1] == 'b' && write(fd, bytes, sizeof bytes) < 0)) return 0;
      close(fd);
      if (*argv[1] == 'q' && msgsnd(msgget(IPC_PRIVATE, 0600), bytes, 4000, IPC_NOWAIT)) return 0;
    }
  }`;

async function newMachine(memoryMiB: number, files = {}) {
  const machine = await Machine.create({ memoryMiB, files: { essay: "kept\n", ...files } });
  onTestFinished(() => machine.dispose());
  await machine.fs.mkdir("junk");
  return machine;
}

test.each([12, 16, 64])("the shell that has filled %i MiB can clean up", async (memoryMiB) => {
  const machine = await newMachine(memoryMiB);
  const { stdout, stderr } = await machine.run("sh", ["-c", `yes >junk/log; ${CLEAN_UP}`]);
  expect(stderr).toMatch(/^yes: .*No space left on device\n$/);
  expect(stdout).toBe("again\nkept\n");
});

test.each(["blocks", "names", "queues"])(
  "a shell can start after a small program has filled the machine with %s",
  async (how) => {
    const { wasm } = await compile(FILL, { flags: ["-std=c2x"] });
    const machine = await newMachine(32, { fill: wasm });
    expect((await machine.run("fill", [how])).limitsHit).toMatchObject([{ limit: "memoryMiB" }]);
    const script = how === "queues" ? "rm -r junk; echo again; cat essay" : CLEAN_UP;
    expect((await machine.run("sh", ["-c", script])).stdout).toBe("again\nkept\n");
  },
);

test("the host may fill a machine to the brim, and the shell can still clean up", async () => {
  const machine = await newMachine(64);
  await machine.fs.writeFile("junk/log", new Uint8Array(62 * MIB).fill(1));
  expect((await machine.run("sh", ["-c", CLEAN_UP])).stdout).toBe("again\nkept\n");
  await expect(machine.fs.writeFile("big", new Uint8Array(65 * MIB).fill(1))).rejects.toMatchObject(
    {
      code: "ENOSPC",
    },
  );
});

test("a process that uses nearly all the memory can still write a small file", async () => {
  const { wasm } = await compile(`
    #include <stdio.h>
    #include <stdlib.h>
    int main(void) {
      FILE *file = malloc(29 << 20) ? fopen("result", "w") : NULL;
      return fprintf(file, "%100000d", 1) < 0 || fclose(file);
    }`);
  const machine = await newMachine(32, { program: wasm });
  expect(await machine.run("program")).toMatchObject({ status: 0, limitsHit: [] });
});
