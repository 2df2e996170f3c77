import { beforeAll, expect, onTestFinished, test } from "vitest";
import { compile, explore, Machine, type MachineOptions, run } from "../../host/index.ts";
import { enlarged, FORKING_PROGRAM_OUTPUT, forkingProgram } from "../support/large-program.ts";

let wasm: Uint8Array;
beforeAll(async () => {
  wasm = await forkingProgram(500);
});

async function newMachine(options: MachineOptions = {}) {
  const files = { large: enlarged(wasm), ...options.files };
  const machine = await Machine.create({ ...options, files });
  onTestFinished(() => machine.dispose());
  return machine;
}

test("other commands go on while a large program is loaded, and it can be aborted", async () => {
  const machine = await newMachine();
  await machine.run("true");
  const controller = new AbortController();
  const loading = machine.run("large", [], { signal: controller.signal }).catch((error) => error);
  expect((await machine.run("true")).status).toBe(0);
  controller.abort();
  const error = await loading;
  expect(error).toMatchObject({ code: "ABORTED" });
  expect(error.usage).toBeUndefined();
  expect((await machine.run("large")).stdout).toBe(FORKING_PROGRAM_OUTPUT);
});

test("a process that waits in exec for a large program can be killed", async () => {
  const machine = await newMachine();
  const child = await machine.spawn("sh", ["-c", "exec ./large"]);
  const executed: unknown[] = [];
  machine.on("exec", (event) => executed.push(event));
  await new Promise((resolve) =>
    machine.on("syscall", ({ name }) => name.startsWith("execve") && resolve(name)),
  );
  await child.kill("SIGKILL");
  expect({ ...(await child.exited), executed }).toMatchObject({ signal: 9, executed: [] });
});

test("disposing of a machine ends a load", async () => {
  const machine = await newMachine();
  const loading = machine.run("large").catch((error) => error);
  await machine.dispose();
  expect(await loading).toMatchObject({ code: "DISPOSED" });
});

test("several processes wait for several large programs, of which one is damaged", async () => {
  const files = { other: enlarged(wasm), damaged: enlarged(wasm).subarray(0, -1) };
  const machine = await newMachine({ files });
  const script = "./large & ./other & ./large & env ./damaged 2>/dev/null || echo no; wait";
  const { stdout } = await machine.run("sh", ["-c", script]);
  expect(stdout.split(/(?<=\n)/).sort()).toEqual([
    ...Array(3).fill(FORKING_PROGRAM_OUTPUT),
    "no\n",
  ]);
});

test("under a seed, it makes no difference whether the host has seen the program", async () => {
  const files = { large: enlarged(wasm) };
  const trace = async () => {
    const machine = await newMachine({ seed: 7, files });
    return (await machine.run("sh", ["-c", "./large | cat"], { strace: true })).stderr;
  };
  const first = await trace();
  expect(first).toMatch(/execve.*large.*to be restarted/);
  expect(await trace()).toBe(first);
});

test("the search follows an exec of a large program, and its token replays", async () => {
  const target = await compile("int main(void) { return 7; }");
  const source = '#include <unistd.h>\nint main(void) { execl("large", "large", NULL); }';
  const files = { large: enlarged(target.wasm) };
  const { outcomes } = await explore(source, { files });
  expect(outcomes).toMatchObject([{ status: 7 }]);
  expect((await run(source, { files, schedule: outcomes[0]!.schedule })).status).toBe(7);
});

test("a large library is loaded in the background too", async () => {
  const main = `#include <dlfcn.h>
    int main(void) { return ((int (*)(int))dlsym(dlopen("./big.so", RTLD_NOW), "same"))(9); }`;
  const machine = await newMachine({
    files: { "big.c": "int same(int x) { return x; }", "main.c": main },
  });
  await machine.run("sh", ["-c", "cc -shared -fPIC big.c -o big.so && cc main.c"]);
  await machine.fs.writeFile("big.so", enlarged(await machine.fs.readFile("big.so")));
  const { status, stderr } = await machine.run("a.out", [], { strace: true });
  expect(stderr).toMatch(/library_load.*unfinished/);
  expect(status).toBe(9);
});
