import * as fs from "node:fs";
import { expect, test } from "vitest";
import { ODD_FILES, shell } from "./disks.ts";
import { Project } from "./project.ts";

const list = (path: string) => fs.readdirSync(path, { recursive: true }).sort();
const withOut = (project: Project, script: string, ...more: string[]) =>
  project.forkbox(["sh", "--out", "out", ...more, "-c", script]);

test("only new and changed files come out, with their modes but no set-ID bit", async () => {
  const project = new Project({ "in/same": "1", "in/sub/changed": "2", "in/gone": "3" });
  const script =
    "cat same; echo 0 >>sub/changed; rm gone; mkdir empty; :>new; chmod 4700 new; ln -s ../new sub/l";
  expect(await withOut(project, script, "--dir", "in")).toEqual({
    status: 0,
    stdout: "1",
    stderr: "",
  });
  expect(list(project.path("out"))).toEqual(["empty", "new", "sub", "sub/changed", "sub/l"]);
  expect(fs.readFileSync(project.path("out/sub/changed"), "utf8")).toBe("20\n");
  expect(fs.statSync(project.path("out/sub/l")).mode & 0o7777).toBe(0o700);
  expect(list(project.path("in"))).toEqual(["gone", "same", "sub", "sub/changed"]);
});

test("nothing is written through a link that the folder has", async () => {
  const project = new Project({ "outside/file": "safe", "out/keep": "" });
  fs.symlinkSync("../outside", project.path("out/folder"));
  fs.symlinkSync("../outside/file", project.path("out/soft"));
  fs.linkSync(project.path("outside/file"), project.path("out/hard"));
  const { status, stderr } = await withOut(
    project,
    "mkdir folder; echo x | tee folder/file soft hard",
  );
  expect([status, stderr]).toEqual([125, expect.stringContaining("out/folder is a link")]);
  expect(fs.readFileSync(project.path("outside/file"), "utf8")).toBe("safe");
  expect(fs.readFileSync(project.path("out/soft"), "utf8")).toBe("x\n");
});

test("a link that may lead out is left behind, with a warning that is only text", async () => {
  const project = new Project();
  const script = `ln -s /etc a; ln -s .. b; ln -s . c; ln -s c/.. d; mkfifo "$(printf 'e\\033')"`;
  const { status, stderr } = await withOut(project, script);
  expect([status, fs.readdirSync(project.path("out"))]).toEqual([0, ["c"]]);
  expect(stderr.match(/(?<=^forkbox: )\S+/gm)).toEqual(["a", "b", "d", "e?"]);
});

test("holes and hard links are kept, and so cannot fill the host's disk", async () => {
  const source = `
    #include <fcntl.h>
    #include <unistd.h>
    int main(void) {
      ftruncate(creat("a", 0600), 5 << 20);
      link("a", "b");
      ftruncate(creat("c", 0600), 1LL << 40);
      creat("d", 0600);
    }`;
  const project = new Project({ "holes.c": source });
  const { status, stderr } = await project.forkbox("run --out out --memory 8 holes.c".split(" "));
  expect([status, stderr]).toEqual([0, ""]);
  expect(shell(project, "cd out; stat -c '%n %s %b %h' *")).toBe(
    "a 5242880 0 2\nb 5242880 0 2\nc 1099511627776 0 1\nd 0 0 1\n",
  );
});

test("a tree too deep for the host is named once, and the rest comes out", async () => {
  const project = new Project({ "odd.c": ODD_FILES });
  const line = `run --out out odd.c 100 ${"n".repeat(100)}`;
  const { status, stderr } = await project.forkbox(line.split(" "));
  const failures = stderr.match(/cannot write.*/g);
  expect([status, failures]).toEqual([125, [expect.stringMatching(/n: name too long$/)]]);
  expect(shell(project, "cd out; cat essay; tail -c 1 hole; rm -r nn*")).toBe("essay\nx");
});

test("modes and times are kept, those of folders too, twice in a row", async () => {
  const project = new Project();
  const script = `mkdir -p shut/open; echo >shut/open/all; echo >shut/none; touch -t 200102030405 shut/* shut
    chmod 777 shut/open shut/open/all; chmod 0 shut/none; chmod 500 shut`;
  for (const _ of [1, 2]) {
    expect(await withOut(project, script)).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(shell(project, "cd out; stat -c '%a %Y' shut shut/*; stat -c %a shut/open/all")).toBe(
      "500 981173100\n0 981173100\n777 981173100\n777\n",
    );
  }
  shell(project, "chmod 700 out/shut");
});

test("a folder that the run has not changed keeps its mode and time", async () => {
  const project = new Project({ "in/sub/file": "", "out/sub/file": "" });
  shell(project, "chmod 750 out/sub; touch -d @77 out/sub");
  await withOut(project, "echo new >sub/file", "--dir", "in");
  expect(shell(project, "cat out/sub/file; stat -c '%a %Y' out/sub")).toBe("new\n750 77\n");
});

test("no file takes the place of the run's disk", async () => {
  const project = new Project({ "out/other": "" });
  const { status, stderr } = await withOut(project, "echo >d.tar", "--disk", "out/d.tar");
  expect([status, stderr]).toEqual([125, expect.stringContaining("it is the disk of this run")]);
  expect(shell(project, "tar tf out/d.tar")).toBe("./\n./d.tar\n");
});
