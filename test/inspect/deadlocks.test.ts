import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, type MachineEvent, run } from "../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../support/machine.ts";

const { wasm } = await compile(readFileSync(new URL("deadlocks.c", import.meta.url), "utf8"));
const HEADING = "deadlock: every process is waiting, and nothing can wake one";
const READER = "pid 3 reads pipe 1, whose write end is still open in pid 3 (fd 4)";

test.each([
  ["read", "pid 2 waits for pid 3 to end", READER],
  [
    "write",
    "pid 2 writes to pipe 1, which is full, and whose read end is still open in pid 2 (fd 3)",
  ],
  ["poll", "pid 2 waits in poll for fd 3"],
  [
    "mutex",
    "thread 2 of pid 2 waits to join thread 3",
    "thread 3 of pid 2 waits for the mutex mutex, which thread 2 holds",
  ],
  ["relock", "pid 2 waits for the mutex mutex, which it holds itself"],
  ["abandoned", "pid 2 waits for the mutex mutex, which thread 3 held when it ended"],
  ["condition", "pid 2 waits on the condition variable condition"],
  ["semaphore", "pid 2 waits on the semaphore semaphore"],
  ["rwlock", "pid 2 waits for the read-write lock rwlock"],
  [
    "record",
    "pid 2 waits for pid 3 to end",
    "pid 3 waits for a lock on a?b (fd 5), which is locked by pid 2 (fd 5)",
  ],
  ["flock", "pid 2 waits for a lock on lock (fd 6), which is locked by pid 2 (fd 5)"],
  ["stopped", "pid 2 is stopped, and waits for SIGCONT"],
])("%s", async (name, ...lines) => {
  const error = await run(wasm, { args: [name] }).catch((error) => error);
  expect(error.code).toBe("DEADLOCK");
  expect(error.message.replace(/\n {4}at .*/g, "").split("\n  ")).toEqual([HEADING, ...lines]);
  expect(error.waits).toHaveLength(lines.length);
});

test("once the first process has exited, its status stands and the report is a warning", async () => {
  expect(await run(wasm, { args: ["orphan"] })).toMatchObject({
    status: 7,
    stderr: `forkbox: warning: ${HEADING}\n  ${READER}\n    at read\n    at main (main.c:28)\n`,
  });
});

test("a command that is left waiting has an event, once", async () => {
  const machine = await machineWith(wasm);
  const events: MachineEvent[] = [];
  const reported = new Promise((resolve) =>
    machine.on("deadlock", (event) => resolve(events.push(event))),
  );
  const child = await machine.spawn(PROGRAM_PATH, ["read"]);
  await reported;
  await machine.fs.writeFile("stir", "");
  await machine.kill(3, "SIGKILL");
  expect((await child.exited).status).toBe(3);
  expect(events).toMatchObject([
    {
      pid: 2,
      waits: [
        { pid: 2, waitsFor: [3] },
        { pid: 3, waitsFor: [3] },
      ],
    },
  ]);
});
