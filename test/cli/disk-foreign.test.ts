// Archives that other programs have written, as disks.
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { archiveOf, namesOn, onDisk, shell } from "./disks.ts";
import { Project } from "./project.ts";

const QUIET = { status: 0, stdout: "", stderr: "" };

/** Thirty extents need two extension blocks in the old GNU format. */
const SPARSE_FILES = `
  for n in $(seq 30); do truncate -s $((n * 65536)) many; echo $n >>many; done
  echo start >tail; truncate -s 1M tail empty`;
const ODD_NAMES = `
  long=$(printf %0120d 0)
  for byte in 351 350; do
    name=$(printf "caf\\\\$byte")
    echo $byte | tee $name >$long$name; ln -s $long$name soft$name; ln $long$name hard$name
  done`;
const PLAIN_FILES = "mkdir -p sub/empty; echo text >sub/é; ln -s sub/é soft; ln sub/é hard";

test.each([
  ["--format=oldgnu -S", SPARSE_FILES],
  ["--format=gnu -S", SPARSE_FILES],
  ["--format=pax --sparse-version=0.0", SPARSE_FILES],
  ["--format=pax --sparse-version=0.1", SPARSE_FILES],
  ["--format=pax --sparse-version=1.0", SPARSE_FILES],
  ["--format=gnu", ODD_NAMES],
  ["--format=pax", ODD_NAMES],
  [
    "--format=ustar",
    `long=$(printf %090d 0); mkdir $long; echo text >$long/$long$(printf '\\351')`,
  ],
  ["--format=v7", PLAIN_FILES],
  ["--format=gnu --owner=:3000000 --group=:3000000 --mtime=@-86400", PLAIN_FILES],
])("what tar %s writes comes back the same (%#)", async (options, commands) => {
  const project = new Project();
  shell(project, `mkdir -p in/a back; (cd in/a; ${commands}); tar cf d.tar ${options} -C in a`);
  const list = () =>
    shell(project, "tar tvf d.tar --numeric-owner | grep -o '....-..-.. ..:..' | sort -u");
  const times = list();
  expect(await onDisk(project, "mv a b")).toEqual(QUIET);
  expect(shell(project, "tar xf d.tar -C back; diff -r in/a back/b; ls")).toBe("back\nd.tar\nin\n");
  expect(list()).toContain(times.slice(0, times.indexOf("\n")));
});

test("a sparse file of over 8 GiB has binary numbers in its map", async () => {
  const project = new Project();
  shell(project, "truncate -s 9G big; echo end >>big; tar cSf d.tar big");
  const { stdout } = await onDisk(project, "ls -l big", "--memory", "16");
  expect(stdout).toContain(` ${9 * 2 ** 30 + 4} `);
});

test("what bsdtar writes opens whole", async () => {
  const project = new Project();
  fs.writeFileSync(project.path("d.tar"), fs.readFileSync(new URL("bsdtar.tar", import.meta.url)));
  const script =
    "wc -c <hole; tr -d '\\000' <hole; wc -c <empty; cat 0*; ls 0* | tail -c 2 | od -An -b";
  expect((await onDisk(project, script)).stdout).toBe("2097152\nmiddle\n1048576\nlong\n 351 012\n");
});

test.each([
  ["a volume label", "tar cf d.tar -V label ./a"],
  ["a volume label", "tar cf d.tar --format=pax -V label ./a"],
  ["an incremental dump", "mkdir in; mv a in; tar cf d.tar -g snapshot -C in ."],
  ["an incremental dump", "mkdir in; mv a in; tar cf d.tar --format=pax -g snapshot -C in ."],
  ["extended attributes", "tar cf d.tar --format=pax --pax-option=SCHILY.xattr.user.k:=v ./a"],
  ["access control lists", "tar cf d.tar --format=pax --pax-option=SCHILY.acl.access:=u::r ./a"],
  ["the pax key VENDOR.key", "tar cf d.tar --format=pax --pax-option=VENDOR.key=global ./a"],
  ["a comment", "tar cf d.tar --format=pax --pax-option=comment=global ./a"],
  ["the far-off time of a", "tar cf d.tar --mtime=@99999999999 ./a"],
  ["an earlier version of a", "echo old >a; tar cf d.tar ./a; echo text >a; tar rf d.tar ./a"],
])(
  "an archive with %s opens, and is kept when it is first replaced (%#)",
  async (what, commands) => {
    const project = new Project({ a: "text\n" });
    shell(project, commands);
    const original = fs.readFileSync(project.path("d.tar"));
    expect(await onDisk(project, "ls; cat a")).toEqual({ ...QUIET, stdout: "a\ntext\n" });

    const { status, stderr } = await onDisk(project, "echo >b");
    const [, kept] = stderr.match(`^forkbox: a disk cannot keep .*${what}, .* is kept as (.*)\n$`)!;
    expect([status, namesOn(project)]).toEqual([0, ["a", "b"]]);
    expect(fs.readFileSync(kept).equals(original)).toBe(true);
  },
);

const GOOD = archiveOf({ name: "a" }, { name: "b", data: "x".repeat(600) });
const LINK = { name: "l", type: "2", linkname: "/etc" };
const startingWith = (hex: string) =>
  Buffer.concat([Buffer.from(hex, "hex"), Buffer.alloc(600, 7)]);
const sparse = (records: Record<string, string>, data = "xx") =>
  archiveOf({
    name: "s",
    data,
    pax: Object.fromEntries(Object.entries(records).map(([key, it]) => [`GNU.sparse.${key}`, it])),
  });

async function expectRefusal(project: Project, cause: string) {
  const archive = fs.readFileSync(project.path("d.tar"));
  const { status, stdout, stderr } = await onDisk(project, "echo ran >a; echo ran");
  expect([status, stdout]).toEqual([125, ""]);
  expect(stderr).toMatch(new RegExp(`^forkbox: cannot load the disk d.tar: .*${cause}.*\n$`));
  expect(fs.readFileSync(project.path("d.tar")).equals(archive)).toBe(true);
}

test.each([
  ["truncated", GOOD.subarray(0, 512)],
  ["truncated", GOOD.subarray(0, 1200)],
  ["checksum", GOOD.with(600, 1)],
  ["more data follows", Buffer.concat([GOOD, GOOD])],
  ["not a tar archive", Buffer.from("some notes")],
  ["gunzip", gzipSync(GOOD)],
  ["bzip2", startingWith("425a6839")],
  ["xz", startingWith("fd377a585a00")],
  ["zstd", startingWith("28b52ffd")],
  ["zip file", startingWith("504b0304")],
  ["leads out", archiveOf({ name: "a/../../x" })],
  ["leads out", archiveOf({ name: "h", type: "1", linkname: "../../etc/passwd" })],
  ["l is used as a directory", archiveOf(LINK, { name: "l/passwd" })],
  ["l is used as a directory", archiveOf(LINK, { name: "h", type: "1", linkname: "l/passwd" })],
  ["which it does not hold", archiveOf({ name: "h", type: "1", linkname: "gone" })],
  ["is a device", archiveOf({ name: "c", type: "3" })],
  ['unknown type "Q"', archiveOf({ name: "q", type: "Q" })],
  ["bad record", archiveOf({ name: "x", type: "x", data: "99 path=a\n" }, { name: "a" })],
  ["SUN.holesdata", archiveOf({ name: "a", pax: { "SUN.holesdata": " 0 1" } })],
  ["unknown format", sparse({ major: "2", minor: "0" })],
  ["does not fit its data", sparse({ size: "9", map: "0,1" })],
  ["does not fit its data", sparse({ size: "9", map: "4,1,0,1" })],
  ["too large", sparse({ size: String(2 ** 50), map: "0,2" })],
  ["newer forkbox", archiveOf({ name: "a", pax: { comment: 'forkbox {"version":3}' } })],
])("a bad archive (%s) is refused and left alone", async (cause, archive) => {
  const project = new Project();
  fs.writeFileSync(project.path("d.tar"), archive);
  await expectRefusal(project, cause);
});

test.each(["gnu", "pax"])("each volume of a %s archive is refused", async (format) => {
  const project = new Project({ big: "x".repeat(30_000) });
  shell(project, `tar cM -L 20 --format=${format} -f 1.tar -f 2.tar big`);
  for (const volume of ["1.tar", "2.tar"]) {
    fs.renameSync(project.path(volume), project.path("d.tar"));
    await expectRefusal(project, "multi-volume");
  }
});
