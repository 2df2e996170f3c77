import { spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Disk } from "../../host/cli/storage/disk.ts";
import { Report } from "../../host/cli/storage/report.ts";
import { readTree } from "../../host/cli/storage/tree.ts";
import { Machine } from "../../host/index.ts";
import { decodeName } from "../../host/kernel/names.ts";
import { propertyRuns } from "../support/seed.ts";
import { archiveOf, namesOn, ODD_FILES, onDisk, shell } from "./disks.ts";
import { CLI, Project } from "./project.ts";

const MEMORY_BYTES = 1 << 30;
const GOOD = archiveOf({ name: "a" }, { name: "b" });

async function openFixture(name: string) {
  const project = new Project();
  fs.writeFileSync(
    project.path(name),
    fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url)),
  );
  const { fs: files } = await Machine.create();
  await Disk.load(files, project.path(name), MEMORY_BYTES);
  return { files, entries: (await readTree(files)).entries };
}

test("the home directory is kept, as an archive that tar reads", async () => {
  const project = new Project();
  await onDisk(
    project,
    "mkdir d; echo a >d/f; chmod 640 d/f; ln d/f hard; ln -s d/f soft; mkfifo p",
  );
  expect((await onDisk(project, "echo b >>hard; cat soft; rm p")).stdout).toBe("a\nb\n");

  const { stdout, stderr } = spawnSync("tar", ["tvf", project.path("d.tar")], { encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout.replace(/ .*:\d\d /g, " ").split("\n")).toEqual([
    "drwxr-xr-x ./",
    "drwxr-xr-x ./d/",
    "-rw-r----- ./d/f",
    "hrw-r----- ./hard link to ./d/f",
    "lrwxrwxrwx ./soft -> d/f",
    "",
  ]);
});

test("a disk of version 1 opens whole", async () => {
  const { files, entries } = await openFixture("disk-1.tar");
  const listing = [...entries].map(
    ([path, { mode, nlink, mtimeNs }]) => `${path} ${mode.toString(8)} ${nlink} ${mtimeNs}`,
  );
  expect(listing).toEqual([
    "caf\udce9 100644 1 1000000000500000000",
    "dir 40750 2 1000000000500000000",
    "dir/file 100640 2 1000000000500000000",
    "hard 100640 2 1000000000500000000",
    "pipe 10644 1 1000000000500000000",
    "soft 120777 1 1000000000500000000",
  ]);
  expect(await files.readFile("soft", "utf8")).toBe("text\n");
});

test("a disk of version 2 opens whole", async () => {
  const { files, entries } = await openFixture("disk-2.tar");
  const deep = `${`${"d".repeat(250)}/`.repeat(17)}leaf`;
  expect(entries.size).toBe(20);
  expect(await files.readFile(deep, "utf8")).toBe("leaf\n");
  expect(entries.get("caf\udce9")).toMatchObject({ size: 2 ** 32, blocks: 8, nlink: 2 });
  expect(await files.readAt("hard", { offset: 2 ** 31 - 1, length: 3 })).toEqual(
    Uint8Array.of(0, 120, 0),
  );
});

test("any tree comes back from its archive as it was", async () => {
  const byte = fc.oneof(fc.integer({ min: 1, max: 255 }), fc.constantFrom(97, 32, 10, 0xc3, 0xa9));
  const name = fc
    .array(byte, { minLength: 1, maxLength: 200, size: "large" })
    .map((bytes) => decodeName(Uint8Array.from(bytes)).replace(/^\.|\//g, "_"));
  const entry = fc.record({
    name,
    target: name,
    kind: fc.constantFrom("file", "folder", "symlink", "link", "fifo"),
    contents: fc.uint8Array({ maxLength: 1500, size: "large" }),
    offset: fc.oneof(fc.constant(0), fc.nat(20_000), fc.integer({ min: 0, max: 2 ** 42 })),
    tail: fc.oneof(fc.constant(0), fc.nat()),
    mode: fc.nat(0o7777),
    time: fc.bigInt(-9_223_372_035n * 10n ** 9n, 9_223_372_036n * 10n ** 9n - 1n),
  });
  const describe = async ({ fs: files }: Machine) =>
    Promise.all(
      [...(await readTree(files)).entries].map(async ([path, status]) => {
        const link = status.isSymbolicLink() && (await files.readlink(path));
        const extents = status.isFile() ? await files.extents(path) : [];
        const data = await Promise.all(extents.map((extent) => files.readAt(path, extent)));
        return [path, status.mode, status.nlink, status.size, status.mtimeNs, link, extents, data];
      }),
    );
  const archive = new Project().path("d.tar");
  const entries = fc.uniqueArray(entry, { selector: (it) => it.name });
  const property = fc.asyncProperty(entries, async (all) => {
    const [first, second] = [await Machine.create(), await Machine.create()];
    fs.rmSync(archive, { force: true });
    const disk = await Disk.load(first.fs, archive, MEMORY_BYTES);
    let [folder, lastFile] = [".", ""];
    for (const { name, target, kind, contents, offset, tail, mode, time } of all) {
      const path = `${folder}/${name}`;
      if (kind === "folder") await first.fs.mkdir(path);
      else if (kind === "symlink") await first.fs.symlink(target, path);
      else if (kind === "fifo") await first.fs.mkfifo(path);
      else if (kind === "link" && lastFile) await first.fs.link(lastFile, path);
      else {
        await first.fs.writeFile(path, "");
        await first.fs.writeAt(path, offset, contents);
        await first.fs.resize(path, offset + contents.length + tail);
      }
      if (kind !== "symlink") await first.fs.chmod(path, mode);
      await first.fs.lutimes(path, time, time);
      if (kind === "folder") folder = path;
      else lastFile = kind === "symlink" ? lastFile : path;
    }
    await disk.save(await readTree(first.fs), new Report());
    await Disk.load(second.fs, archive, MEMORY_BYTES);
    expect(await describe(second)).toEqual(await describe(first));
  });
  await fc.assert(property, propertyRuns(60));
});

test("a hole, a deep tree and files that cannot be saved do not cost the rest", async () => {
  const project = new Project({ "odd.c": ODD_FILES });
  expect(await project.forkbox("run --disk d.tar --memory 64 odd.c 2100".split(" "))).toEqual({
    status: 0,
    stdout: "",
    stderr:
      "forkbox: null is not saved: it is a device\nforkbox: socket is not saved: it is a socket\n",
  });
  const again = await project.forkbox("run --disk d.tar --memory 64 odd.c".split(" "));
  expect(again.stdout).toBe("2147483649 bytes in 8 sectors end in x; 2100 deep: leaf\n");
  shell(project, "tar xf d.tar ./hole");
  expect(shell(project, "stat -c %s hole; tail -c 1 hole")).toBe("2147483649\nx");
});

test("of a tree without end, the top is saved and the rest is named", async () => {
  const project = new Project({ "odd.c": ODD_FILES });
  const line = `run --disk d.tar odd.c 5000 ${"n".repeat(255)}`;
  const { status, stderr } = await project.forkbox(line.split(" "));
  expect(status).toBe(125);
  expect(stderr).toMatch(/^forkbox: cannot save what is in n+…n+: the tree is too deep$/m);
  expect(await onDisk(project, "cat essay")).toEqual({ status: 0, stdout: "essay\n", stderr: "" });
});

test("a machine that was full of files loads again", async () => {
  const source = `
    #include <fcntl.h>
    #include <unistd.h>
    int main(void) {
      int fd = creat("full", 0600);
      for (long long at = 0; pwrite(fd, "x", 1, at) == 1; at += 1 << 20);
    }`;
  const project = new Project({ "fill.c": source });
  expect((await project.forkbox("run --disk d.tar --memory 16 fill.c".split(" "))).status).toBe(0);
  const { fs: files } = await Machine.create({ memoryMiB: 16 });
  await Disk.load(files, project.path("d.tar"), 16 << 20);
  expect((await files.extents("full")).length).toBeGreaterThan(1500);
});

test("a hole that version 1 has filled takes no memory", async () => {
  const project = new Project();
  fs.writeFileSync(project.path("d.tar"), archiveOf({ name: "a", data: "\0".repeat(16 << 20) }));
  expect((await onDisk(project, "wc -c a", "--memory", "16")).stdout).toBe("16777216 a\n");
});

test("a disk has the lowest version that can hold it", async () => {
  const project = new Project();
  const version = () => shell(project, "grep -ao 'forkbox {.*}' d.tar");
  await onDisk(project, "head -c 20000 /dev/zero >zeros");
  await onDisk(project, "echo >more");
  expect(version()).toBe('forkbox {"version":1}\n');
  shell(project, "mkdir in; truncate -s 1M in/hole");
  await onDisk(project, ":", "--dir", "in");
  expect(version()).toBe('forkbox {"version":2}\n');
});

test("a disk that is a link stays one, and keeps its mode", async () => {
  const project = new Project({ "far/other": "" });
  fs.symlinkSync("far/real.tar", project.path("d.tar"));
  await onDisk(project, "echo >a");
  fs.chmodSync(project.path("far/real.tar"), 0o660);
  await onDisk(project, "echo >b");
  expect(namesOn(project, "far/real.tar")).toEqual(["a", "b"]);
  expect(fs.lstatSync(project.path("d.tar")).isSymbolicLink()).toBe(true);
  expect(fs.statSync(project.path("d.tar")).mode & 0o777).toBe(0o660);
});

test("the failure of --disk does not cost --out, nor the reverse", async () => {
  const project = new Project({ "out/folder": "a file", "sub/other": "" });
  const first = await onDisk(project, "mkdir folder; echo >a", "--out", "out");
  expect([first.status, namesOn(project)]).toEqual([125, ["a", "folder/"]]);

  const script = "echo >b; echo; read x";
  const child = project.start(["sh", "--disk", "sub/d.tar", "--out", "out", "-c", script]);
  await once(child.stdout, "data");
  fs.rmSync(project.path("sub"), { recursive: true });
  child.stdin.end("\n");
  expect((await once(child, "exit"))[0]).toBe(125);
  expect(fs.readdirSync(project.path("out"))).toEqual(["a", "b", "folder"]);
});

test("a host that cannot hold the new archive keeps the old", async () => {
  const project = new Project({ "in/big": "x".repeat(1 << 20) });
  fs.writeFileSync(project.path("d.tar"), GOOD);
  const command = [process.execPath, CLI, ..."sh --disk d.tar --dir in -c :".split(" ")];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 100; exec "$@"', "sh", ...command], {
    cwd: project.root,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([125, "forkbox: cannot save the disk d.tar: file too large\n"]);
  expect(fs.readFileSync(project.path("d.tar")).equals(GOOD)).toBe(true);
  expect(fs.readdirSync(project.root)).toEqual(["d.tar", "in"]);
});

test("the files are kept when the time limit ends the run, but the program is not", async () => {
  const source = '#include <fcntl.h>\nint main(void) { creat("made", 0600); for (;;); }';
  const project = new Project({ "spin.c": source });
  const line = "run --disk d.tar --timeout 2 spin.c";
  expect((await project.forkbox(line.split(" "))).status).toBe(124);
  expect((await onDisk(project, "ls")).stdout).toBe("made\n");
});
