import * as host from "node:fs/promises";
import { tmpdir } from "node:os";
import { init, MemFS } from "@wasmer/wasi";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { type FileSystem, Machine } from "../../host/index.ts";
import { decodeName, encodeName } from "../../host/kernel/names.ts";
import { propertyRuns } from "../support/seed.ts";

type Step = (fs: FileSystem, a: string, b: string) => Promise<unknown>;

const STEPS: Record<string, Step> = {
  write: (fs, a) => fs.writeFile(a, "text"),
  writeNew: (fs, a) => fs.writeFile(a, ["in ", Buffer.from("pieces")], { flag: "wx" }),
  append: (fs, a) => fs.appendFile(a, "more"),
  read: (fs, a) => fs.readFile(a, "utf8"),
  mkdir: (fs, a) => fs.mkdir(a),
  list: async (fs, a) => (await fs.readdir(a)).sort(),
  kinds: async (fs, a) =>
    (await fs.readdir(a, { withFileTypes: true }))
      .map((entry) => [entry.name, entry.isFile(), entry.isDirectory(), entry.isSymbolicLink()])
      .sort(),
  rmdir: (fs, a) => fs.rmdir(a),
  unlink: (fs, a) => fs.unlink(a),
  rm: (fs, a) => fs.rm(a, { recursive: true }),
  rename: (fs, a, b) => fs.rename(a, b),
  link: (fs, a, b) => fs.link(a, b),
  symlink: (fs, a) => fs.symlink("a", a),
  readlink: (fs, a) => fs.readlink(a),
  stat: (fs, a) => fs.stat(a).then((it) => it.isFile() && [it.size, it.nlink]),
  times: (fs, a) => fs.utimes(a, 1, new Date(2500)).then(async () => (await fs.stat(a)).mtimeMs),
};

test("any calls give what node:fs/promises gives", async () => {
  const scratch = await host.mkdtemp(`${tmpdir()}/forkbox-fs-`);
  onTestFinished(() => host.rm(scratch, { recursive: true }));
  const path = fc.constantFrom("a", "b", "é", "a/a", "a/b", "b/a");
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), path, path);
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 40, size: "max" }),
    async (steps) => {
      const { fs } = await Machine.create();
      const root = await host.mkdtemp(`${scratch}/`);
      for (const [name, a, b] of steps) {
        const attempt = (on: unknown, prefix: string) =>
          STEPS[name]!(on as FileSystem, prefix + a, prefix + b).catch(({ code }) => code);
        expect(await attempt(fs, "")).toEqual(await attempt(host, `${root}/`));
      }
    },
  );
  await fc.assert(property, propertyRuns(100));
});

test("a large file and a long listing arrive whole", async () => {
  const { fs } = await Machine.create();
  const contents = Uint8Array.from({ length: 2_500_000 }, (_, at) => at % 251);
  await fs.mkdir("a/b", { recursive: true });
  await fs.writeFile("a/big", contents, { mode: 0o700 });
  await fs.copyFile("a/big", "copy");
  expect(Buffer.compare(await fs.readFile("copy"), contents)).toBe(0);
  expect((await fs.stat("copy")).mode).toBe(0o100700);
  const names = Array.from({ length: 2000 }, (_, index) => `b/file-${1000 + index}`);
  for (const name of names) await fs.writeFile(`a/${name}`, "");
  expect(await fs.readdir("a", { recursive: true })).toEqual(["b", ...names, "big"]);
});

test("what could block the host or fill it is refused", async () => {
  const { fs } = await Machine.create({ memoryMiB: 1 });
  await fs.mkfifo("pipe");
  await expect(fs.readFile("pipe")).rejects.toMatchObject({ code: "ENXIO" });
  await expect(fs.writeFile("pipe", "")).rejects.toMatchObject({ code: "ENXIO" });
  await expect(fs.readFile("/dev/zero")).rejects.toMatchObject({ code: "ENXIO" });
  await expect(fs.writeFile("big", new Uint8Array(2 << 20))).rejects.toMatchObject({
    code: "ENOSPC",
  });
});

test("a stream is written even if it is not iterable, as in WebKit", async () => {
  const { fs } = await Machine.create({ memoryMiB: 1 });
  const asInWebKit = (stream: ReadableStream) =>
    Object.assign(stream, { [Symbol.asyncIterator]: undefined });
  await fs.writeFile("a", asInWebKit(new Blob(["one ", "two"]).stream()));
  await fs.appendFile("a", asInWebKit(new Blob([" three"]).stream()));

  const locked = new ReadableStream();
  locked.getReader();
  await expect(fs.writeFile("a", locked)).rejects.toMatchObject({ code: "USAGE" });
  expect(await fs.readFile("a", "utf8")).toBe("one two three");

  const cancel = vi.fn();
  const endless = new ReadableStream({ pull: (it) => it.enqueue(new Uint8Array(1 << 16)), cancel });
  await expect(fs.writeFile("b", asInWebKit(endless))).rejects.toMatchObject({ code: "ENOSPC" });
  expect(cancel).toHaveBeenCalledOnce();
});

test("a tree deeper than PATH_MAX can be used and removed", async () => {
  const { fs } = await Machine.create();
  const deep = `${"é".repeat(100)}/`.repeat(50);
  await fs.mkdir(deep, { recursive: true });
  await fs.writeFile(`${deep}a`, "text");
  await fs.link(`${deep}a`, `${deep}b`);
  await fs.rename(`${deep}b`, `${deep}c`);
  await fs.symlink("c", `${deep}d`);
  expect([await fs.readlink(`${deep}d`), await fs.readFile(`${deep}d`, "utf8")]).toEqual([
    "c",
    "text",
  ]);
  await expect(fs.stat(`missing/${deep}`)).rejects.toMatchObject({ code: "ENOENT" });
  await fs.rm("é".repeat(100), { recursive: true });
  expect([await fs.readdir("."), await fs.readdir("/dev/fd")]).toEqual([[], []]);
});

test("/bin is there when the host looks", async () => {
  expect(await (await Machine.create()).fs.readdir("/usr/bin")).toContain("sh");
});

test("any bytes survive as a name", () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.string({ unit: "binary" }).map(Buffer.from),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const bytes = new Uint8Array(Buffer.concat(pieces));
    expect(encodeName(decodeName(bytes))).toEqual(bytes);
  });
  fc.assert(property, propertyRuns(500));
});

test("a MemFS gives its files, and takes back what has become of them", async () => {
  await init();
  const files = new MemFS();
  for (const path of ["/kept", "/gone", "/turned"]) files.createDir(path);
  for (const path of ["/kept/long", "/gone/file"]) {
    files.open(path, { write: true, create: true }).writeString("a long text");
  }
  const machine = await Machine.create({ files });
  const script =
    "mv gone/file new; rmdir gone turned; echo x | tee turned >kept/long; ln -s new l; ln -s . d";
  await machine.run("sh", ["-c", script]);
  await machine.fs.saveTo(files);
  const read = (path: string) => files.open(path, { read: true }).readString();
  expect(
    files
      .readDir("/")
      .map(({ path }) => path)
      .sort(),
  ).toEqual(["/kept", "/l", "/new", "/turned"]);
  expect(["/kept/long", "/turned", "/l"].map(read)).toEqual(["x\n", "x\n", "a long text"]);
});

test("the whole tree can be listed", async () => {
  const machine = await Machine.create();
  const paths = await machine.fs.readdir("/", { recursive: true });
  expect(paths).toEqual(expect.arrayContaining(["bin/sh", "dev/fd", "home/user"]));
  expect(await machine.fs.readdir("/dev/fd")).toEqual([]);
});
