// Other hosts, by way of their rules.
import * as fs from "node:fs";
import { basename, dirname } from "node:path";
import { expect, test } from "vitest";
import { copyIn } from "../../host/cli/storage/copy-in.ts";
import { prepareOut } from "../../host/cli/storage/copy-out.ts";
import { Report } from "../../host/cli/storage/report.ts";
import { readTree } from "../../host/cli/storage/tree.ts";
import { Machine } from "../../host/index.ts";
import { type HostRules, hostRules } from "../../host/platform/host-rules.ts";
import { shell } from "./disks.ts";
import { Project } from "./project.ts";

async function copyOut(project: Project, rules: HostRules, script: string) {
  const machine = await Machine.create();
  const copy = await prepareOut(machine.fs, {
    folder: project.path("out"),
    maxBytes: 1 << 20,
    rules,
  });
  await machine.run("sh", ["-c", script]);
  const report = new Report();
  await copy(await readTree(machine.fs), report);
  expect(report.failures).toEqual([]);
  return report.warnings;
}

test("folders and programs from Windows get the execute bits that it lacks", async () => {
  const project = new Project({
    "in/sub/notes": "text\n",
    "in/script": "#!/bin/sh\ncat sub/notes",
  });
  fs.symlinkSync("sub\\notes", project.path("in/link"));
  shell(project, "chmod 444 in/sub/notes; chmod 666 in/script");
  const windows = hostRules("win32");
  // This host needs the execute bits of its folders, so they are taken away on the way in.
  const modeInside = (mode: number, isExecutable: boolean) =>
    windows.modeInside(mode & ~0o111, isExecutable);
  const machine = await Machine.create();
  await copyIn(machine.fs, { host: project.path("in"), guest: "." }, { ...windows, modeInside });

  expect((await machine.run("sh", ["-c", "./script; cat link"])).stdout).toBe("text\ntext\n");
  const modeOf = async (path: string) => (await machine.fs.stat(path)).mode & 0o777;
  expect(await Promise.all(["sub", "script", "sub/notes"].map(modeOf))).toEqual([
    0o755, 0o755, 0o444,
  ]);
});

test("names that Windows reserves are left behind", async () => {
  const project = new Project();
  const script = `touch console.c 'a b' aux.c NUL a:b 'a\\b' 'what?' dot. "$(printf '\\351')"; mkdir com1; touch com1/a`;
  expect(await copyOut(project, hostRules("win32"), script)).toHaveLength(8);
  expect(fs.readdirSync(project.path("out"))).toEqual(["a b", "console.c"]);
});

test("names that a host takes for one are both kept, with a warning, twice in a row", async () => {
  const macos = hostRules("darwin");
  const exists = (path: Buffer) =>
    fs
      .readdirSync(dirname(`${path}`))
      .map(macos.fold)
      .includes(macos.fold(basename(`${path}`)));
  const project = new Project();
  const script =
    "echo 1 >README; echo 2 >readme; echo 3 >readme~2; mkdir A a; echo 4 >A/f; echo 5 >a/f";
  for (const _ of [1, 2]) {
    expect(await copyOut(project, { ...macos, exists }, script)).toEqual([
      expect.stringMatching(/^a is copied out as a~2: .* differs only in case/),
      expect.stringMatching(/^readme is copied out as readme~3/),
    ]);
    expect(shell(project, "cd out; cat README readme~3 readme~2 A/f a~2/f")).toBe(
      "1\n2\n3\n4\n5\n",
    );
  }
  expect(await copyOut(new Project(), hostRules("linux"), script)).toEqual([]);
});

test("only the Windows console's Backspace is translated", () => {
  const keys = Uint8Array.of(0x61, 0x08);
  expect(hostRules("win32").translateKeys(keys)).toEqual(Uint8Array.of(0x61, 0x7f));
  expect(hostRules("linux").translateKeys(keys)).toEqual(keys);
});
