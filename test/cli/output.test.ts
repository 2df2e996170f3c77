import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { CLI, Project } from "./project.ts";

const WRITE = `
  #include <stdio.h>
  #include <stdlib.h>
  #include <unistd.h>
  int main(int argc, char **argv) {
    static char bytes[3000];
    for (int i = 0; i < atoi(argv[argc - 1]); i++) {
      int written = write(1, bytes, sizeof bytes);
      if (written < 0) perror("write");
      else fprintf(stderr, "%d\\n", written);
    }
  }`;

function inShell(project: Project, script: string) {
  const forkbox = `forkbox() { "${process.execPath}" "${CLI}" "$@"; }; `;
  const { status, stderr } = spawnSync("sh", ["-c", forkbox + script], { cwd: project.root });
  return { status, stderr: String(stderr) };
}

test("a full disk fails the guest's very first write, and the command", () => {
  expect(inShell(new Project({ "w.c": WRITE }), "forkbox run w.c 1 >/dev/full")).toEqual({
    status: 125,
    stderr:
      "write: No space left on device\nforkbox: cannot write to stdout: no space left on device\n",
  });
});

test("a quota gives a short write, and then the errno", () => {
  const project = new Project({ "w.c": WRITE });
  expect(inShell(project, "forkbox cc w.c; ulimit -f 8; forkbox run a.out 3 >f")).toEqual({
    status: 125,
    stderr: "3000\n1096\nwrite: File too large\nforkbox: cannot write to stdout: file too large\n",
  });
});

test.each(["cc -E w.c", "explore w.c 0", "--version", "sh -c 'echo x >&2' 2>&1"])(
  "lost output of forkbox %s is a failure",
  (command) => {
    const project = new Project({ "w.c": WRITE });
    expect(inShell(project, `exec >/dev/full; forkbox ${command}`).status).toBe(125);
  },
);

test("a reader that has had enough is no failure", () => {
  const script = "(forkbox sh -c yes; echo $? >&2) | head -1";
  expect(inShell(new Project(), script).stderr).toBe("141\n");
});

test("in one file, a crash report stands between what came before and after", () => {
  const project = new Project({ "a.c": "#include <stdlib.h>\nint main(void) { abort(); }" });
  inShell(project, "forkbox cc a.c; forkbox sh --dir . -c 'echo 1; ./a.out; echo 2' >log 2>&1");
  expect(readFileSync(project.path("log"), "utf8")).toMatch(/^1\nforkbox: pid .*\n2\n$/s);
});

test("--timeout ends the command though nobody reads its output", async () => {
  const script = `exec "${process.execPath}" "${CLI}" sh --timeout 0.5 -c yes 2>&1`;
  const child = spawn("sh", ["-c", script], { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void child.kill());
  child.stdout.pause();
  expect(await once(child, "exit")).toEqual([124, null]);
});

test("a fork bomb is told of its limit while it runs, once", async () => {
  const project = new Project({
    "b.c": "#include <unistd.h>\nint main(void) { for (;;) fork(); }",
  });
  const child = project.start(["run", "--max-procs", "20", "--cpu", "0.3", "b.c"]);
  expect(await text(child.stderr)).toBe(
    "forkbox: fork failed at the limit of 20 processes: the last 10 are for the super user, so a user can have 10 (--max-procs)\n" +
      "forkbox: the limit of 0.3 s of CPU time ran out\n",
  );
});

test("--notices takes all that forkbox says, and leaves stderr to the program", async () => {
  const source = `#include <stdio.h>
    #include <stdlib.h>
    int main(void) { fputs("mine\\n", stderr); for (;;) *(char *)malloc(1 << 20) = 1; }`;
  const project = new Project({ "hog.c": source });
  const args = ["run", "--memory", "8", "--notices", "log", "hog.c"];
  expect(await project.forkbox(args)).toEqual({ status: 139, stdout: "", stderr: "mine\n" });
  expect(readFileSync(project.path("log"), "utf8")).toMatch(
    /^forkbox: pid 2 was killed by SIGSEGV.*forkbox: the memory limit of 8 MiB was reached \(--memory\)\n$/s,
  );
});

test.each([
  ["\x7fELF\x02\x01\x01", "a native executable for Linux, not a WebAssembly module"],
  ["MZ\x90\0\x03", "a native executable for Windows, not a WebAssembly module"],
  ["\xcf\xfa\xed\xfe\x0c", "a native executable for macOS, not a WebAssembly module"],
  ["plain text", "not a WebAssembly module"],
])("a file that starts with %j is named, with what it is", async (start, cause) => {
  const project = new Project();
  writeFileSync(project.path("lab.bin"), Buffer.from(start, "latin1"));
  const { status, stderr } = await project.forkbox(["run", "./lab.bin"]);
  expect(stderr).toContain(`forkbox: ./lab.bin: ${cause}`);
  expect(status).toBe(126);
});

test("the shell does not take a native executable for a script", async () => {
  const project = new Project();
  writeFileSync(project.path("lab"), "\x7fELF\x02\x01\0\0\necho ran", { mode: 0o755 });
  expect(await project.forkbox(["sh", "--dir", ".", "-c", "./lab"])).toMatchObject({
    status: 126,
    stdout: "",
    stderr: expect.stringMatching(/\.\/lab: a native executable, .* with cc\n$/),
  });
});
