import { expect, test } from "vitest";
import { PROGRAM_PATH as path, turnEventLoop } from "../support/machine.ts";
import { machineWithMain } from "./guest.ts";

test("the event loop keeps turning while a guest is busy", async () => {
  // The spinner stops only on input, which is sent only after the host's timers have fired.
  const machine = await machineWithMain(`
    pid_t spinner = SPAWN(for (;;) {});
    int byte = getchar();
    kill(spinner, SIGKILL);
    return byte;`);
  const input = new TransformStream<Uint8Array, Uint8Array>();
  const running = machine.run(path, [], { stdin: input.readable, timeoutSeconds: 60 });

  let busyTurns = 0;
  for (let turn = 0; turn < 5000 && busyTurns < 20; turn++) {
    const before = (await machine.statistics()).switches;
    await turnEventLoop(1);
    if ((await machine.statistics()).switches > before) busyTurns++;
  }
  await input.writable.getWriter().write(Uint8Array.of(42));
  expect(await running).toMatchObject({ status: 42 });
  expect(busyTurns).toBe(20);
});

test.each([
  ["an empty loop", "for (;;) {}"],
  ["a loop of system calls", "for (;;) getppid();"],
  ["a loop of large fills", "for (char *p = malloc(1 << 26);;) memset(p, 1, 1 << 26);"],
  ["a long sleep", "sleep(1000);"],
  ["an orphan's loop", "SPAWN(for (;;) {});"],
  ["endless forking", "for (;;) fork();"],
])("the time limit ends %s", async (_name, body) => {
  const machine = await machineWithMain(body);
  await expect(machine.run(path, [], { timeoutSeconds: 0.2 })).rejects.toMatchObject({
    code: "TIME_LIMIT",
  });
});

test("the time limit ends a wait for input that never comes", async () => {
  const machine = await machineWithMain("return getchar();");
  const stdin = new ReadableStream<Uint8Array>();
  await expect(machine.run(path, [], { stdin, timeoutSeconds: 0.2 })).rejects.toMatchObject({
    code: "TIME_LIMIT",
  });
});

test("a missing program is reported by its path", async () => {
  const machine = await machineWithMain("return 0;");
  await expect(machine.run("/home/user/absent")).rejects.toMatchObject({
    code: "NOT_FOUND",
    message: expect.stringContaining("/home/user/absent"),
  });
});
