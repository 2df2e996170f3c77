// Random trees through the real command line, with GNU tar as the other party.
import { createHash } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { propertyRuns, SCALED_TIMEOUT } from "../support/seed.ts";
import { namesOn, onDisk, shell } from "./disks.ts";
import { Project } from "./project.ts";

/** Names are Latin-1 here, so that each character is one byte on the host. */
const raw = (path: string) => Buffer.from(path, "latin1");

const byte = fc.oneof(fc.integer({ min: 1, max: 255 }), fc.constantFrom(97, 32, 10, 0xc3, 0xa9));
const name = fc
  .array(byte, { minLength: 1, maxLength: 130, size: "large" })
  .map((bytes) => String.fromCharCode(...bytes).replace(/^\.|[/\\:]/g, "_"));
const entry = fc.record({
  name,
  target: name,
  kind: fc.constantFrom("file", "file", "folder", "symlink", "link"),
  writes: fc.array(
    fc.tuple(fc.oneof(fc.nat(5000), fc.nat(1 << 20)), fc.uint8Array({ size: "large" })),
  ),
  tail: fc.oneof(fc.constant(0), fc.nat(100_000)),
  mode: fc.nat(0o777),
  seconds: fc.integer({ min: -(2 ** 30), max: 2 ** 31 - 1 }),
});
const tree = fc.uniqueArray(entry, { selector: (it) => it.name, minLength: 3, maxLength: 12 });
const format = fc.constantFrom(
  ...["gnu", "pax", "gnu -S", "oldgnu -S"],
  ...["0.0", "0.1", "1.0"].map((version) => `pax --sparse-version=${version}`),
);

/** Makes the tree in `in/tree`, and has GNU tar pack it as the disk. */
function projectWith(entries, tarFormat: string): Project {
  const project = new Project();
  let [folder, lastFile] = [project.path("in/tree"), ""];
  fs.mkdirSync(folder, { recursive: true });
  const times = new Map<string, number>();
  for (const { name, target, kind, writes, tail, mode, seconds } of entries) {
    const path = `${folder}/${name}`;
    times.set(path, seconds);
    if (kind === "symlink") fs.symlinkSync(raw(target), raw(path));
    else if (kind === "link" && lastFile) fs.linkSync(raw(lastFile), raw(path));
    else if (kind === "folder") {
      fs.mkdirSync(raw(path));
      fs.chmodSync(raw(path), mode | 0o700);
      folder = path;
    } else {
      const fd = fs.openSync(raw(path), "w");
      for (const [offset, bytes] of writes) fs.writeSync(fd, bytes, 0, bytes.length, offset);
      fs.ftruncateSync(fd, fs.fstatSync(fd).size + tail);
      fs.fchmodSync(fd, mode | 0o400);
      fs.closeSync(fd);
      lastFile = path;
    }
  }
  for (const [path, seconds] of times) fs.lutimesSync(raw(path), 0, new Date(seconds * 1000));
  shell(project, `tar cf d.tar --format=${tarFormat} -C in ./tree`);
  return project;
}

function describe(folder: string, { hasHardLinks = true } = {}): unknown[] {
  return fs
    .readdirSync(raw(folder), "latin1")
    .sort()
    .map((name) => {
      const path = `${folder}/${name}`;
      const status = fs.lstatSync(raw(path));
      const common = [name, status.mode, status.mtimeMs];
      if (status.isDirectory()) return [...common, describe(path, { hasHardLinks })];
      if (status.isSymbolicLink()) return [...common, fs.readlinkSync(raw(path), "latin1")];
      const hash = createHash("sha1")
        .update(fs.readFileSync(raw(path)))
        .digest("hex");
      return [...common, hasHardLinks && status.nlink, hash];
    });
}

/** Has GNU tar unpack an archive, and returns the folder. */
function unpacked(project: Project, archive = "d.tar"): string {
  const folder = fs.mkdtempSync(project.path("unpacked-"));
  shell(project, `tar xpf ${archive} -C ${folder}`);
  return folder;
}

test("any tree passes through --disk, --dir and --out unchanged", SCALED_TIMEOUT, async () => {
  const property = fc.asyncProperty(tree, format, async (entries, tarFormat) => {
    const project = projectWith(entries, tarFormat);
    const options = ["--dir", "in/tree::dir", "--out", "out"];
    const result = await onDisk(project, "mv tree loaded; mv dir copied", ...options);
    expect(result).toEqual({ status: 0, stdout: "", stderr: "" });

    const original = project.path("in/tree");
    const apart = { hasHardLinks: false };
    for (const folder of [unpacked(project), project.path("out")]) {
      expect(describe(`${folder}/loaded`)).toEqual(describe(original));
      expect(describe(`${folder}/copied`, apart)).toEqual(describe(original, apart));
    }
  });
  await fc.assert(property, propertyRuns(12));
});

const rival = fc.record({
  /** In milliseconds, from the moment when all have done their work. */
  endsAfter: fc.nat(10),
  signalledAfter: fc.nat(80),
  signal: fc.constantFrom(
    undefined,
    undefined,
    "SIGKILL",
    "SIGKILL",
    "SIGTERM",
    "SIGINT",
    "SIGHUP",
  ),
});

/** Resolves when the run has made its file. The function that it gives lets the run end. */
async function startRival(project: Project, file: string, { endsAfter, signalledAfter, signal }) {
  const script = `seq 20000 >${file}; echo; read x`;
  const child = project.start(["sh", "--disk", "d.tar", "--out", "out", "-c", script]);
  const ended = Promise.all([once(child, "exit"), text(child.stderr)]);
  // It may be dead by the time that it is written to.
  child.stdin.on("error", () => undefined);
  await once(child.stdout, "data");
  return async () => {
    void delay(endsAfter).then(() => child.stdin.end("\n"));
    if (signal) void delay(signalledAfter).then(() => child.kill(signal));
    const [[status, cause], stderr] = await ended;
    return { file, status, cause, stderr };
  };
}

test("rivals and kills at any moment lose nothing in silence", SCALED_TIMEOUT, async () => {
  const rivals = fc.array(rival, { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(tree, format, rivals, async (entries, tarFormat, plans) => {
    const project = projectWith(entries, tarFormat);
    const work = shell(project, "seq 20000");
    const waiting = await Promise.all(
      plans.map((plan, n) => startRival(project, `work${n}`, plan)),
    );
    const endings = await Promise.all(waiting.map((finish) => finish()));

    for (const { file, status, cause, stderr } of endings) {
      const out = project.path(`out/${file}`);
      // A killed run need not have saved, but must not leave half a file.
      if (cause !== "SIGKILL" || fs.existsSync(out))
        expect(fs.readFileSync(out, "utf8")).toBe(work);
      if (cause === "SIGKILL") continue;
      const [, elsewhere] = stderr.match(/this run's files are in (.*)/) ?? [];
      if (!cause) expect(status).toBe(elsewhere ? 125 : 0);
      expect(fs.readFileSync(`${unpacked(project, elsewhere)}/${file}`, "utf8")).toBe(work);
    }
    expect((await onDisk(project, "echo >last", "--out", "out")).status).toBe(0);
    expect(namesOn(project)).toContain("last");
    expect(describe(`${unpacked(project)}/tree`)).toEqual(describe(project.path("in/tree")));
    expect(shell(project, "find . -name '.forkbox-*'")).toBe("");
  });
  await fc.assert(property, propertyRuns(6));
});
