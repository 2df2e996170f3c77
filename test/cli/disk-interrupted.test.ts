// Signals, kills and rivals.
import { once } from "node:events";
import * as fs from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { commit } from "../../host/cli/storage/commit.ts";
import { digest } from "../../host/cli/storage/drafts.ts";
import { Report } from "../../host/cli/storage/report.ts";
import { archiveOf, namesOn, onDisk, shell } from "./disks.ts";
import { CLI, Project } from "./project.ts";

const OLD = archiveOf({ name: "./old" });
const isOld = (project: Project) => fs.readFileSync(project.path("d.tar")).equals(OLD);

/** Resolves once the script has printed something. */
async function begin(project: Project, script: string, ...more: string[]) {
  const child = project.start(["sh", "--disk", "d.tar", ...more, "-c", script]);
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]).then(
    ([[status, signal], stderr]) => ({ status, signal, stderr }),
  );
  await once(child.stdout, "readable");
  return { child, ended };
}

/** Starts a run whose save takes a while, and returns when that has begun. */
function catchSaving() {
  const project = new Project({ "in/big": "x".repeat(100 << 20) });
  fs.writeFileSync(project.path("d.tar"), OLD);
  const child = project.start("sh --disk d.tar --dir in -c :".split(" "));
  // Without a turn of our own event loop, which could outlast the save.
  const deadline = Date.now() + 60_000;
  while (fs.readdirSync(project.root).length === 2 && Date.now() < deadline);
  return { project, child };
}

test.each([
  ["SIGINT", "read x"],
  ["SIGTERM", "trap '' TERM; while :; do :; done"],
  ["SIGHUP", "yes"],
] as const)("%s saves the files first, during `%s`", async (signal, wait) => {
  const project = new Project();
  const { child, ended } = await begin(project, `echo work >essay; echo; ${wait}`, "--out", "out");
  child.kill(signal);
  expect(await ended).toEqual({ status: null, signal, stderr: "" });
  expect(shell(project, "tar xOf d.tar ./essay; cat out/essay")).toBe("work\nwork\n");
});

test("signals during the save wait for it", async () => {
  const { project, child } = catchSaving();
  for (const _ of [1, 2]) child.kill("SIGTERM");
  expect((await once(child, "exit"))[1]).toBe("SIGTERM");
  expect([namesOn(project), fs.readdirSync(project.root)]).toEqual([
    ["big", "old"],
    ["d.tar", "in"],
  ]);
});

test("a signal during the load saves nothing", async () => {
  const project = new Project({ "in/a": "", ".forkbox-0123456789ab.tmp": "" });
  fs.writeFileSync(project.path("d.tar"), OLD);
  // Reading this hole takes minutes. The old draft goes when the load begins.
  shell(project, "truncate -s 1T in/hole; touch -d @0 .forkbox-*");
  const child = project.start("sh --disk d.tar --dir in -c :".split(" "));
  await expect
    .poll(() => fs.readdirSync(project.root), { timeout: 60_000 })
    .toEqual(["d.tar", "in"]);
  child.kill("SIGTERM");
  expect([(await once(child, "exit"))[1], isOld(project)]).toEqual(["SIGTERM", true]);
});

test("a kill during the save leaves the old archive, and the next run removes the draft", async () => {
  const { project, child } = catchSaving();
  child.kill("SIGKILL");
  expect([(await once(child, "exit"))[1], isOld(project)]).toEqual(["SIGKILL", true]);
  expect(fs.readdirSync(project.root)).toHaveLength(3);
  await onDisk(project, ":");
  expect(fs.readdirSync(project.root)).toEqual(["d.tar", "in"]);
});

test("a run that is overtaken while it packs keeps its draft, and does not replace the disk", async () => {
  const { project, child } = catchSaving();
  child.kill("SIGSTOP");
  const quick = await onDisk(project, "echo >quick").finally(() => child.kill("SIGCONT"));
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect([quick.status, status, namesOn(project)]).toEqual([0, 125, ["old", "quick"]]);
  expect(namesOn(project, stderr.match(/files are in (.*)/)![1])).toEqual(["big", "old"]);
});

test("of two runs that both create the disk, neither loses its files", async () => {
  const project = new Project();
  const { child, ended } = await begin(project, "echo >slow; echo; read x");
  await onDisk(project, "echo >quick");
  child.stdin.end("\n");
  expect((await ended).status).toBe(125);
  const listings = fs.readdirSync(project.root).map((name) => namesOn(project, name));
  expect(listings).toEqual([["quick"], ["slow"]]);
});

test("the claim of a killed run blocks nobody, and its files are kept", async () => {
  const project = new Project();
  fs.writeFileSync(project.path(`.forkbox-${digest("d.tar")}-00000000.claim`), OLD);
  const { status, stderr } = await onDisk(project, "echo >new");
  expect([status, stderr]).toEqual([0, expect.stringContaining("d.tar.00000000.tar")]);
  const listings = fs.readdirSync(project.root).map((name) => namesOn(project, name));
  expect(listings).toEqual([["new"], ["old"]]);
});

test("a run that is overtaken between its last check and its rename does not replace the disk", async () => {
  const project = new Project({ draft: "slow" });
  let checks = 0;
  const isAsLoaded = () => {
    if (++checks === 2)
      shell(project, `'${process.execPath}' '${CLI}' sh --disk d.tar -c 'echo >quick'`);
    return true;
  };
  const slow = commit(
    Buffer.from(project.path("draft")),
    project.path("d.tar"),
    isAsLoaded,
    new Report(),
  );
  const [, kept] = (await slow.catch(({ message }) => message)).match(/files are in (.*)/);
  expect([namesOn(project), fs.readFileSync(kept, "utf8")]).toEqual([["quick"], "slow"]);
});
