import { expect, test } from "vitest";
import { capture, runOnStreams, turnEventLoop } from "../support/machine.ts";
import { machineWithMain } from "./guest.ts";

const KIB = 1024;
const CAT = `
  static char buffer[4096];
  for (int length; (length = MUST(read(0, buffer, sizeof buffer))) > 0;)
    MUST(write(1, buffer, length));`;

/** An input that makes a chunk only when one is asked for. Chunk N is filled with N. */
function onDemand(chunks: number, chunkBytes: number) {
  let pulled = 0;
  const source: UnderlyingDefaultSource<Uint8Array> = {
    pull(controller) {
      if (pulled === chunks) controller.close();
      else controller.enqueue(new Uint8Array(chunkBytes).fill(pulled++));
    },
  };
  const stream = new ReadableStream(source, { highWaterMark: 0 });
  return { stream, pulledBytes: () => pulled * chunkBytes };
}

test("output arrives while the guest waits for more input", async () => {
  const machine = await machineWithMain(CAT);
  const input = new TransformStream<Uint8Array, Uint8Array>();
  const output = new TransformStream<Uint8Array, Uint8Array>();
  const running = runOnStreams(machine, {
    stdin: input.readable,
    stdout: output.writable,
  });
  const [writer, reader] = [input.writable.getWriter(), output.readable.getReader()];
  for (const byte of [1, 2, 3]) {
    await writer.write(Uint8Array.of(byte));
    expect((await reader.read()).value).toEqual(Uint8Array.of(byte));
  }
  await writer.close();
  expect(await running).toMatchObject({ status: 0 });
});

test("stdin is not read unless the guest asks", async () => {
  const machine = await machineWithMain("usleep(20000);");
  const stdin = onDemand(100, KIB);
  expect(await runOnStreams(machine, { stdin: stdin.stream })).toMatchObject({ status: 0 });
  expect(stdin.pulledBytes()).toBe(0);
});

test("a guest that reads one byte does not drain an endless stdin", async () => {
  const machine = await machineWithMain(
    "char byte = 9; read(0, &byte, 1); usleep(20000); return byte;",
  );
  const stdin = onDemand(Number.POSITIVE_INFINITY, KIB);
  expect(await runOnStreams(machine, { stdin: stdin.stream })).toMatchObject({ status: 0 });
  expect(stdin.pulledBytes()).toBeLessThanOrEqual(128 * KIB);
});

test("a stalled sink holds the guest back, and loses nothing once it flows", async () => {
  const [chunks, chunkBytes] = [256, 32 * KIB];
  const machine = await machineWithMain(CAT);
  const stdin = onDemand(chunks, chunkBytes);
  const unread = new TransformStream<Uint8Array, Uint8Array>();
  const running = runOnStreams(machine, { stdin: stdin.stream, stdout: unread.writable });

  // The guest copies, so what it has taken in is what it has written, give or take a buffer.
  await expect.poll(stdin.pulledBytes, { timeout: 60_000 }).toBeGreaterThan(0);
  await turnEventLoop(200);
  expect(stdin.pulledBytes()).toBeLessThanOrEqual(1024 * KIB);

  const reader = unread.readable.getReader();
  let [received, wrong] = [0, 0];
  while (received < chunks * chunkBytes) {
    const { value } = await reader.read();
    if (!value) break;
    for (const byte of value) if (byte !== Math.floor(received++ / chunkBytes)) wrong++;
  }
  expect({ received, wrong }).toEqual({ received: chunks * chunkBytes, wrong: 0 });
  expect(await running).toMatchObject({ status: 0 });
});

test("stdout and stderr are separate, and carry any byte", async () => {
  const machine = await machineWithMain('write(1, "\\0\\xff", 2); write(2, "\\x80\\n", 2);');
  const [stdout, stderr] = [capture(), capture()];
  await runOnStreams(machine, { stdout: stdout.stream, stderr: stderr.stream });
  expect([[...stdout.bytes()], [...stderr.bytes()]]).toEqual([
    [0, 0xff],
    [0x80, 0x0a],
  ]);
});

test("a sink that fails is a broken pipe to the guest", async () => {
  const machine = await machineWithMain('for (;;) put(1, "y\\n");');
  const stream = new WritableStream<Uint8Array>({ write: () => Promise.reject(new Error("gone")) });
  const result = await runOnStreams(machine, { stdout: stream, timeoutSeconds: 20 });
  expect(result).toMatchObject({ status: 141, signal: 13 });
});
