import { describe, expect, test } from "vitest";
import { Machine, type Subprocess } from "../../host/index.ts";
import { turnEventLoop } from "../support/machine.ts";

const textOf = (child: Subprocess) => new Response(child.stdout).text();

async function finish(child: Subprocess, input: string) {
  const writer = child.stdin.getWriter();
  await writer.write(input);
  await writer.close();
  return textOf(child);
}

describe.each([false, true])("with worker: %s", (worker) => {
  test("a clone has the processes, pipes and files, and goes its own way", async () => {
    const machine = await Machine.create({ worker, files: { log: "old\n" } });
    const script = "{ echo first; echo >&2; cat; } | sort >>log; cat log";
    const child = await machine.spawn("sh", ["-c", script]);
    await child.stderr.getReader().read();
    const clone = await machine.clone();
    expect(clone.inherited.map(({ pid }) => pid)).toEqual([child.pid]);

    expect(await finish(child, "a\n")).toBe("old\na\nfirst\n");
    await machine.dispose();
    expect(await clone.fs.readFile("log", "utf8")).toBe("old\n");
    expect(await finish(clone.inherited[0]!, "z\n")).toBe("old\nfirst\nz\n");
    expect((await clone.run("wc", ["-l", "log"])).stdout).toBe("3 log\n");
    await clone.dispose();
  });

  test("a paused machine makes one call with each step", async () => {
    const machine = await Machine.create({ worker });
    const calls: string[] = [];
    await machine.pause();
    machine.on("syscall", ({ name }) => calls.push(name));
    const child = await machine.spawn("echo", ["hi"]);
    await turnEventLoop(10);
    expect(calls).toEqual([]);
    for (let steps = 1; await machine.step(); steps++) expect(calls).toHaveLength(steps);
    expect(calls.slice(-2)).toEqual(["write", "exit"]);
    expect(await textOf(child)).toBe("hi\n");
    await machine.dispose();
  });
});

test("wherever a seeded run is cloned, the clone goes on as it does", async () => {
  const machine = await Machine.create({ seed: 3 });
  await machine.pause();
  let written = "";
  machine.on("syscall", ({ name, file, data }) => {
    if (name === "write" && file?.kind === "stream") written += new TextDecoder().decode(data);
  });
  await machine.spawn("sh", ["-c", "seq 3 | sort -r & od -N4 /dev/urandom & sleep 5; echo end"]);
  const clones: [string, Machine][] = [];
  for (let steps = 0; await machine.step(); steps++) {
    if (steps % 7 === 0) clones.push([written, await machine.clone()]);
  }
  expect(clones.length).toBeGreaterThan(5);
  for (const [before, clone] of clones.filter(([, { inherited }]) => inherited.length > 0)) {
    await clone.resume();
    expect(before + (await textOf(clone.inherited[0]!))).toBe(written);
    await clone.dispose();
  }
});

test("a clone's writer is not held back by output that the original has yet to take", async () => {
  const machine = await Machine.create();
  await machine.spawn("seq", ["200000"]);
  while ((await machine.processes())[0]!.state !== "sleeping") await turnEventLoop(1);
  await turnEventLoop(20);
  const clone = await machine.clone();
  expect(await textOf(clone.inherited[0]!)).toMatch(/\n200000\n$/);
  await machine.dispose();
});

test("a paused command can be stopped, and disposal ends a step", async () => {
  const machine = await Machine.create({ files: { spin: "#!/bin/sh\nwhile :; do :; done" } });
  const child = await machine.spawn("spin");
  await machine.pause();
  await child.kill("SIGKILL");
  expect((await child.exited).signal).toBe(9);
  await machine.spawn("sleep", ["100"]);
  const steps = (async () => {
    while (await machine.step());
  })();
  const failure = expect(steps).rejects.toMatchObject({ code: "DISPOSED" });
  await turnEventLoop(50);
  await machine.dispose();
  await failure;
});
