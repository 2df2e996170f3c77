import { execFileSync } from "node:child_process";
import { describe, expect, onTestFinished, test } from "vitest";
import { ForkboxError, Machine, type MachineOptions } from "../../host/index.ts";
import { capture } from "../support/machine.ts";

const text = (stream: ReadableStream<Uint8Array>) => new Response(stream).text();
const SPIN = ["-c", "while :; do :; done"];

async function see(stream: ReadableStream<Uint8Array>, wanted: string): Promise<void> {
  let seen = "";
  for await (const chunk of stream.values({ preventCancel: true })) {
    seen += Buffer.from(chunk);
    if (seen.includes(wanted)) return;
  }
  throw new Error(`"${wanted}" is not in "${seen}"`);
}

describe.each([false, true])("with worker: %s", (worker) => {
  async function create(options: MachineOptions = {}) {
    const machine = await Machine.create({ worker, ...options });
    onTestFinished(() => machine.dispose());
    return machine;
  }

  test("a command has its own variables and directory over the machine's", async () => {
    const machine = await create({ env: { A: "1", B: "2", HOME: undefined } });
    const result = await machine.run("sh", ["-c", "echo $A$B$HOME; pwd >&2; (exit 3)"], {
      env: { B: "3" },
      cwd: "/tmp",
    });
    expect(result).toMatchObject({ stdout: "13\n", stderr: "/tmp\n", status: 3, signal: null });
    expect(result.usage.peakMemoryBytes).toBeGreaterThan(64 << 10);
    expect((await machine.run("pwd")).stdout).toBe("/home/user\n");
  });

  test("commands run side by side, and one ends without the other", async () => {
    const machine = await create();
    await machine.fs.mkfifo("pipe");
    const server = await machine.spawn("sh", ["-c", "while :; do cat pipe; done"]);
    const spinner = machine.run("sh", SPIN, { timeoutSeconds: 0.1 });
    await expect(spinner).rejects.toMatchObject({ code: "TIME_LIMIT" });
    await machine.run("sh", ["-c", "echo hello >pipe"]);
    await see(server.stdout, "hello");
    await server.kill();
    expect(await server.exited).toMatchObject({ status: 143, signal: 15 });
    expect(await machine.processes()).toEqual([]);
  });

  test("no descendant escapes a limit or a kill", async () => {
    const machine = await create();
    const script = "set -m; (trap '' TERM; while :; do :; done) & echo up";
    await expect(machine.run("sh", ["-c", script], { cpuSeconds: 0.1 })).rejects.toMatchObject({
      code: "CPU_LIMIT",
      output: { stdout: "up\n" },
    });
    const child = await machine.spawn("sh", ["-c", script]);
    await see(child.stdout, "up");
    await child.kill("SIGKILL");
    expect((await child.exited).usage.processes).toBe(2);
    expect(await machine.processes()).toEqual([]);
  });

  test("captured output stops exactly at its limit", async () => {
    const machine = await create({ maxOutputBytes: 5 });
    const error = await machine.run("yes").catch((error) => error);
    expect(error).toBeInstanceOf(ForkboxError);
    expect(error).toMatchObject({ code: "OUTPUT_LIMIT", output: { stdout: "y\ny\ny" } });
    expect((await machine.run("echo", ["1234"])).stdout).toBe("1234\n");
    await expect(machine.run("echo", ["12345"])).rejects.toMatchObject({ code: "OUTPUT_LIMIT" });
  });

  test("streams carry more than any queue holds, and a cancelled one is a broken pipe", async () => {
    const machine = await create();
    const input = "0123456789".repeat(200_000);
    const cat = await machine.spawn("cat");
    void new Blob([input]).stream().pipeTo(cat.stdin);
    expect((await text(cat.stdout)) === input).toBe(true);
    const yes = await machine.spawn("yes");
    await yes.stdout.cancel();
    expect(await yes.exited).toMatchObject({ signal: 13 });
    await expect(yes.stdin.getWriter().write("late")).rejects.toMatchObject({ code: "EPIPE" });
  });

  test("a stream that never takes its output does not outlast the time limit", async () => {
    const machine = await create();
    const stdout = new WritableStream({ write: () => new Promise(() => {}) });
    const child = await machine.spawn("echo", [], { stdout, timeoutSeconds: 0.1 });
    await expect(child.exited).rejects.toMatchObject({ code: "TIME_LIMIT" });
    expect(stdout.locked).toBe(false);
  });

  test("stdout and stderr keep their order on the caller's stream", async () => {
    const machine = await create();
    const { stream, bytes } = capture();
    const script = "echo 1; echo 2 >&2; echo 3";
    await (await machine.spawn("sh", ["-c", script], { stdout: stream, stderr: stream })).exited;
    expect(String(bytes())).toBe("1\n2\n3\n");
  });

  test("each pty has its own foreground and size", async () => {
    const machine = await create();
    const script = "trap 'echo resized' WINCH; echo up; while :; do read x; done";
    const start = () => machine.spawn("sh", ["-c", script], { pty: true });
    const [first, second] = [await start(), await start()];
    await Promise.all([see(first.stdout, "up\r\n"), see(second.stdout, "up\r\n")]);
    await first.stdin.getWriter().write("\x03");
    expect(await first.exited).toMatchObject({ signal: 2 });
    await second.resize(10, 20);
    await see(second.stdout, "resized");
  });

  test("the process list and the events tell of each process", async () => {
    const machine = await create();
    const events: object[] = [];
    const types = ["spawn", "fork", "exec", "exit"] as const;
    const stops = types.map((type) => machine.on(type, (event) => events.push(event)));
    const args = ["sh", "-c", "sleep 100; exit 4"];
    const child = await machine.spawn("sh", args.slice(1));
    await expect
      .poll(() => machine.processes(), { timeout: 60_000 })
      .toMatchObject([
        { pid: 2, parent: 1, state: "sleeping", args },
        { pid: 3, parent: 2, state: "sleeping", args: ["sleep", "100"], uid: 1000, threads: 1 },
      ]);
    expect([await machine.kill(3, "SIGKILL"), await machine.kill(99)]).toEqual([true, false]);
    await child.exited;
    for (const stop of stops) stop();
    await machine.run("true");
    expect(events).toEqual([
      { type: "spawn", pid: 2, args },
      { type: "fork", pid: 2, child: 3 },
      { type: "exec", pid: 3, args: ["sleep", "100"] },
      { type: "exit", pid: 3, status: 137, signal: 9 },
      { type: "exit", pid: 2, status: 4, signal: null },
    ]);
  });

  test("a signal ends a command, or the whole machine", async () => {
    const [whole, one] = [new AbortController(), new AbortController()];
    const machine = await create({ signal: whole.signal });
    const first = await machine.spawn("sh", SPIN, { signal: one.signal });
    const second = await machine.spawn("sh", SPIN);
    one.abort("enough");
    await expect(first.exited).rejects.toMatchObject({ code: "ABORTED", cause: "enough" });
    expect(await machine.processes()).toMatchObject([{ pid: second.pid }]);
    whole.abort();
    await expect(second.exited).rejects.toMatchObject({ code: "ABORTED" });
    await expect(create({ signal: whole.signal })).rejects.toMatchObject({ code: "ABORTED" });
  });

  test("disposal ends what waits, and every later call fails", async () => {
    const machine = await create();
    const child = await machine.spawn("sh", SPIN);
    await machine[Symbol.asyncDispose]();
    expect(await text(child.stdout)).toBe("");
    for (const late of [child.exited, machine.run("true"), machine.fs.stat("."), child.kill()]) {
      await expect(late).rejects.toMatchObject({ code: "DISPOSED" });
    }
  });

  test("errors keep their class, code and path", async () => {
    const machine = await create({ files: { junk: "\0asm, but not much" }, maxProcesses: 1 });
    const error = await machine.fs.readFile("none").catch((error) => error);
    expect(error).toBeInstanceOf(ForkboxError);
    expect(error).toMatchObject({ code: "ENOENT", path: "none" });
    await expect(machine.spawn("none")).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(machine.spawn("junk")).rejects.toMatchObject({ code: "LOAD" });
    await machine.spawn("cat");
    await expect(machine.spawn("cat")).rejects.toThrow("as many processes as it may");
  });

  test("a machine that is left idle lets Node exit", () => {
    const script = `
      import { Machine } from "${new URL("../../dist/node/index.js", import.meta.url)}";
      const machine = await Machine.create({ worker: ${worker} });
      console.log((await machine.run("sh", ["-c", "sleep 0.1; echo done"])).stdout.trim());`;
    const args = ["--input-type=module", "--eval", script];
    expect(execFileSync(process.execPath, args, { encoding: "utf8", timeout: 50_000 })).toBe(
      "done\n",
    );
  });
});

test.each([
  [{ timeout: 1 }, 'there is no option "timeout"'],
  [{ memoryMiB: 0.5 }, "memoryMiB must be a whole number"],
  [{ timeoutSeconds: Number.NaN }, "timeoutSeconds must be a number above 0"],
  [{ cpuSeconds: "1" }, "cpuSeconds must be a number above 0"],
  [{ files: { a: 1 } }, "a: a file's content"],
  [{ files: new Map([["a", ""]]) }, "files must be an object"],
  [{ env: { "A=B": "" } }, "cannot be the name of a variable"],
  [{ env: { A: "\0" } }, "contains NUL"],
])("the options %o are refused", async (options, cause) => {
  const attempt = Machine.create(options as MachineOptions).then((machine) => machine.run("true"));
  await expect(attempt).rejects.toMatchObject({
    code: "USAGE",
    message: expect.stringContaining(cause),
  });
});
