import { expect, test } from "vitest";
import { capture, runOnStreams, turnEventLoop } from "../../support/machine.ts";
import { machineWithMain } from "../guest.ts";

/** A terminal's streams, with a user at them. */
function user() {
  const keys = new TransformStream<Uint8Array, Uint8Array>();
  const keyboard = keys.writable.getWriter();
  const screen = capture();
  const shown = () => screen.bytes().toString();
  return {
    streams: { stdin: keys.readable, stdout: screen.stream, pty: { fds: [0, 1] } },
    keyboard,
    shown,
    type: (text: string) => void keyboard.write(Buffer.from(text)),
    see: (text: string) => expect.poll(shown, { timeout: 60_000 }).toContain(text),
  };
}

test("each standard descriptor is a terminal exactly if its stream is", async () => {
  const machine = await machineWithMain(`
    int has_terminal = open("/dev/tty", O_RDWR) >= 0;
    return isatty(0) | isatty(1) << 1 | isatty(2) << 2 | has_terminal << 3;`);
  let charged: number | undefined;
  for (let set = 0; set < 8; set++) {
    const fds = [0, 1, 2].filter((fd) => set & (1 << fd));
    const { status } = await runOnStreams(machine, { pty: set > 0 && { fds } });
    expect(status).toBe(set && set | 8);
    charged ??= (await machine.statistics()).chargedBytes;
    expect((await machine.statistics()).chargedBytes).toBe(charged);
  }
});

test("echo stays out of a stdout that is no terminal, and the keyboard's end is an end of file", async () => {
  const machine = await machineWithMain("for (int c; (c = getchar()) != EOF;) putchar(c);");
  const { streams, type, keyboard, shown } = user();
  const stdout = capture();
  type("ab\x7f\rc");
  void keyboard.close();
  await runOnStreams(machine, {
    ...streams,
    stdout: stdout.stream,
    stderr: streams.stdout,
    pty: { fds: [0, 2] },
  });
  expect([stdout.bytes().toString(), shown()]).toEqual(["a\nc", "ab\b \b\r\nc"]);
});

test("a paste and an output larger than every queue arrive whole", async () => {
  const machine = await machineWithMain(`
    int count = 0;
    while (getchar() != EOF) count++;
    for (int i = 0; i < count; i++) putchar('y');`);
  const { streams, type, shown } = user();
  type(`${"x\n".repeat(100_000)}\x04`);
  await runOnStreams(machine, streams);
  expect(shown() === "x\r\n".repeat(100_000) + "y".repeat(200_000)).toBe(true);
});

test("children outlive the first process, and ^C still ends them", async () => {
  const machine = await machineWithMain(`
    Pipe gate = new_pipe();
    SPAWN(await_close(gate); SPAWN(setsid(); SAY("orphan"); for (;;) pause()); for (;;) pause());`);
  const { streams, type, see } = user();
  const running = runOnStreams(machine, streams);
  await see("orphan\r\n");
  type("\x03");
  expect(await running).toMatchObject({ status: 0 });
});

test.each(["pause();", "for (;;) raise(SIGSTOP);", "for (volatile int spin = 1; spin;);"])(
  "with no shell, ^Z does nothing and ^C ends %s",
  async (wait) => {
    const machine = await machineWithMain(`SAY("ready"); ${wait}`);
    const { streams, type, see } = user();
    const running = runOnStreams(machine, streams);
    await see("ready");
    type("\x1a");
    await see("^Z");
    type("\x03");
    expect(await running).toMatchObject({ signal: 2 });
  },
);

test("an open keyboard that nobody reads does not hide a deadlock", async () => {
  const machine = await machineWithMain("getchar(); await_byte(new_pipe());");
  const { streams, type } = user();
  const running = runOnStreams(machine, streams);
  await turnEventLoop(5);
  type("\n");
  await expect(running).rejects.toMatchObject({ code: "DEADLOCK" });
});

test("output that ^S has stopped waits for ^Q", async () => {
  const machine = await machineWithMain('getchar(); put(2, "!"); SAY("done");');
  const { streams, type, shown } = user();
  const stderr = capture();
  const running = runOnStreams(machine, { ...streams, stderr: stderr.stream });
  type("\x13\n");
  await expect.poll(() => stderr.bytes().length, { timeout: 60_000 }).toBe(1);
  expect(shown()).toBe("");
  type("\x11");
  await running;
  expect(shown()).toBe("\r\ndone\r\n");
});

test("a screen that fails is a hang-up", async () => {
  const machine = await machineWithMain('for (;;) write(1, "y", 1);');
  const stream = new WritableStream<Uint8Array>({ write: () => Promise.reject(new Error("gone")) });
  expect(await runOnStreams(machine, { stdout: stream, pty: { fds: [1] } })).toMatchObject({
    signal: 1,
  });
});
