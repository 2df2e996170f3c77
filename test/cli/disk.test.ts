import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { packTar, type TarHeader } from "modern-tar";
import { expect, test } from "vitest";
import { readArchive, writeArchive } from "../../host/cli/storage/archive.ts";
import { readTree } from "../../host/cli/storage/tree.ts";
import { Machine } from "../../host/index.ts";
import { decodeName } from "../../host/machine/names.ts";
import { propertyRuns } from "../support/seed.ts";
import { CLI, Project } from "./project.ts";

const onDisk = (project: Project, script: string, ...more: string[]) =>
  project.forkbox(["sh", "--disk", "d.tar", ...more, "-c", script]);

async function archiveOf(...entries: (Partial<TarHeader> & { name: string })[]) {
  return packTar(entries.map((header) => ({ header: { size: 0, ...header } })));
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
  const machine = await Machine.create();
  const archive = fs.readFileSync(new URL("../fixtures/disk-1.tar", import.meta.url));
  await readArchive(machine.fs, new Blob([archive]).stream());
  const listing = [...(await readTree(machine.fs))].map(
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
  expect(await machine.fs.readFile("soft", "utf8")).toBe("text\n");
});

test.each(["gnu", "pax", "ustar"])(
  "an archive of tar's own in the %s format opens",
  async (format) => {
    const name = `${"long".repeat(20)}/${"é".repeat(30)}`;
    const project = new Project({ [`in/${name}`]: "text" });
    execFileSync("tar", ["cf", "../d.tar", `--format=${format}`, name], {
      cwd: project.path("in"),
    });
    expect((await onDisk(project, `cat ${name}`)).stdout).toBe("text");
  },
);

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
    mode: fc.nat(0o7777),
    time: fc.bigInt(-(10n ** 18n), 4n * 10n ** 18n),
  });
  const describe = async ({ fs: files }: Machine) =>
    Promise.all(
      [...(await readTree(files))].map(async ([path, status]) => {
        const link = status.isSymbolicLink() && (await files.readlink(path));
        const contents = status.isFile() && (await files.readFile(path));
        return [path, status.mode, status.nlink, status.mtimeNs, link, contents];
      }),
    );
  const entries = fc.uniqueArray(entry, { selector: (it) => it.name });
  const property = fc.asyncProperty(entries, async (all) => {
    const [first, second] = [await Machine.create(), await Machine.create()];
    let [folder, lastFile] = [".", ""];
    for (const { name, target, kind, contents, mode, time } of all) {
      const path = `${folder}/${name}`;
      if (kind === "folder") await first.fs.mkdir(path);
      else if (kind === "symlink") await first.fs.symlink(target, path);
      else if (kind === "fifo") await first.fs.mkfifo(path);
      else if (kind === "link" && lastFile) await first.fs.link(lastFile, path);
      else await first.fs.writeFile(path, contents);
      if (kind !== "symlink") await first.fs.chmod(path, mode);
      await first.fs.lutimes(path, time, time);
      if (kind === "folder") folder = path;
      else lastFile = kind === "symlink" ? lastFile : path;
    }
    await readArchive(second.fs, writeArchive(first.fs, await readTree(first.fs)));
    expect(await describe(second)).toEqual(await describe(first));
  });
  await fc.assert(property, propertyRuns(60));
});

const GOOD = await archiveOf({ name: "a" }, { name: "b" });
const LINK = { name: "l", type: "symlink", linkname: "/etc" } as const;

test.each([
  ["truncated", GOOD.subarray(0, 1024)],
  ["checksum", GOOD.with(600, 1)],
  ["compressed", gzipSync(GOOD)],
  ["leads out", await archiveOf({ name: "a/../../x" })],
  ["leads out", await archiveOf({ name: "h", type: "link", linkname: "../../etc/passwd" })],
  ["l is used as a directory", await archiveOf(LINK, { name: "l/passwd" })],
  [
    "l is used as a directory",
    await archiveOf(LINK, { name: "h", type: "link", linkname: "l/passwd" }),
  ],
  ["is a device", await archiveOf({ name: "c", type: "character-device" })],
  ["newer forkbox", await archiveOf({ name: "a", pax: { comment: 'forkbox {"version":2}' } })],
])("a bad archive (%s) is refused and left alone", async (cause, archive) => {
  const project = new Project();
  fs.writeFileSync(project.path("d.tar"), archive);
  const { status, stdout, stderr } = await onDisk(project, "echo ran >a; echo ran");
  expect([status, stdout]).toEqual([125, ""]);
  expect(stderr).toMatch(new RegExp(`^forkbox: cannot load the disk d.tar: .*${cause}.*\n$`));
  expect(fs.readFileSync(project.path("d.tar")).equals(archive)).toBe(true);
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

test("a kill during the save leaves the old archive", async () => {
  const project = new Project({ "in/big": "x".repeat(100 << 20) });
  fs.writeFileSync(project.path("d.tar"), GOOD);
  const child = project.start("sh --disk d.tar --dir in -c :".split(" "));
  // Without a turn of our own event loop, which could outlast the save.
  const deadline = Date.now() + 60_000;
  while (fs.readdirSync(project.root).length === 2 && Date.now() < deadline);
  child.kill("SIGKILL");
  expect((await once(child, "exit"))[1]).toBe("SIGKILL");
  expect(fs.readFileSync(project.path("d.tar")).equals(GOOD)).toBe(true);
});

test("the files are kept when the time limit ends the run, but the program is not", async () => {
  const source = '#include <fcntl.h>\nint main(void) { creat("made", 0600); for (;;); }';
  const project = new Project({ "spin.c": source });
  const line = "run --disk d.tar --timeout 2 spin.c";
  expect((await project.forkbox(line.split(" "))).status).toBe(124);
  expect((await onDisk(project, "ls")).stdout).toBe("made\n");
});

test("of two runs at once, neither loses its files", async () => {
  const project = new Project();
  const slow = project.start(["sh", "--disk", "d.tar", "-c", "echo >slow; echo; read x"]);
  await once(slow.stdout, "data");
  await onDisk(project, "echo >quick");
  slow.stdin.end("\n");
  expect((await once(slow, "exit"))[0]).toBe(125);
  const listings = fs
    .readdirSync(project.root)
    .map((name) => execFileSync("tar", ["tf", project.path(name)], { encoding: "utf8" }));
  expect(listings).toEqual(["./\n./quick\n", "./\n./slow\n"]);
});
