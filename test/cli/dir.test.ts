import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { expect, test } from "vitest";
import { shell } from "./disks.ts";
import { Project } from "./project.ts";

/** Describes each file that it is given, and then spoils it. */
const LOOK = `
  #include <fcntl.h>
  #include <stdio.h>
  #include <sys/stat.h>
  #include <unistd.h>
  int main(int argc, char **argv) {
    printf("%s\\n", argv[0]);
    for (int i = 1; i < argc; i++) {
      struct stat s = {0};
      char text[32] = "";
      lstat(argv[i], &s);
      read(open(argv[i], O_RDONLY), text, sizeof text - 1);
      printf("%o %u %lld [%s]\\n", s.st_mode, s.st_uid, s.st_mtime, text);
      unlink(argv[i]);
    }
  }`;

const project = (files: Record<string, string> = {}) => new Project({ "look.c": LOOK, ...files });

test("--dir copies modes, times and links, and leaves the host alone", async () => {
  const folder = project({ "in/sub/file": "inside", secret: "outside", "more/file": "more" });
  fs.symlinkSync("sub/file", folder.path("in/near"));
  fs.symlinkSync(folder.path("secret"), folder.path("in/far"));
  fs.chmodSync(folder.path("in/sub/file"), 0o466);
  fs.chmodSync(folder.path("in/sub"), 0o750);
  fs.chmodSync(folder.path("more/file"), 0o600);
  for (const name of ["in/sub/file", "in/sub", "in/near", "in/far", "more/file"]) {
    fs.lutimesSync(folder.path(name), 5, 77);
  }
  const line = "run --uid 7 --dir in --dir more::/a/b look.c near far sub sub/file /a/b/file";
  expect((await folder.forkbox(line.split(" "))).stdout.split("\n")).toEqual([
    "/home/user/look",
    "120777 7 77 [inside]",
    "120777 7 77 []",
    "40750 7 77 []",
    "100466 7 77 [inside]",
    "100600 7 77 [more]",
    "",
  ]);
  expect(fs.readFileSync(folder.path("in/near"), "utf8")).toBe("inside");
});

test("the program does not replace a copied file of its name", async () => {
  const { stdout } = await project({ look: "native" }).forkbox(
    "run --dir . look.c look".split(" "),
  );
  expect(stdout).toMatch(/^\/bin\/look\n.*\[native\]\n$/);
});

test("holes take no memory, and a name need not be UTF-8", async () => {
  const folder = project({ "in/hole": "start" });
  shell(
    folder,
    `cd in; truncate -s 100M hole; echo end >>hole; truncate -s 200M hole "$(printf '\\351')"`,
  );
  const line = ["sh", "--dir", "in::a", "--memory", "16", "--out", "out", "-c", "mv a b"];
  expect(await folder.forkbox(line)).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(shell(folder, "diff -r in out/b && echo same")).toBe("same\n");
});

test.each([
  ["--dir missing", "cannot copy missing: no such file or directory"],
  ["--dir look.c", "cannot copy look.c: not a folder"],
  ["--dir odd", "cannot copy odd/fifo: only files, folders and symbolic links can be copied"],
  ["--dir big --memory 1", "/home/user/file: it does not fit in the machine's memory"],
  ["--dir big::/etc/passwd", "/etc/passwd: it already exists"],
  ["--dir big::", "Expected HOST or HOST::GUEST"],
  ["--uid -1", "from 0 to 4294967294"],
  ["--max-procs 100001", "from 1 to 100000"],
])("run %s says what is wrong", async (options, cause) => {
  const folder = project({ "big/file": "x".repeat(2 << 20), "odd/file": "" });
  execFileSync("mkfifo", [folder.path("odd/fifo")]);
  const { status, stderr } = await folder.forkbox(["run", ...options.split(" "), "look.c"]);
  expect([status, stderr]).toEqual([125, expect.stringContaining(cause)]);
});
