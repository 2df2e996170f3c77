import { beforeAll, expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { compileStock } from "./stock.ts";

/** Prints each file that it is given. A number stands for an open descriptor. */
const CAT = `
  #include <fcntl.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <unistd.h>
  int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
      char text[64];
      int length = read(atoi(argv[i]) ?: open(argv[i], O_RDONLY), text, sizeof text);
      printf("%.*s,", length < 0 ? 1 : length, length < 0 ? "?" : text);
    }
  }`;

let cat: Uint8Array;
beforeAll(async () => {
  cat = await compileStock(CAT);
});

test("a stock program finds relative and absolute paths", async () => {
  const files = { "work/here": "here", above: "above", "/tmp/far": "far", "work/bin/own": "own" };
  const args = ["here", "./here", "../above", "/tmp/far", "/home/user/above", "bin/own", "above"];
  const { stdout } = await run(cat, { files, args, cwd: "work" });
  expect(stdout).toBe("here,here,above,far,above,own,?,");
});

test("after exec, it keeps the descriptors that it inherits and still finds files", async () => {
  const launcher = `
    #include <fcntl.h>
    #include <sys/stat.h>
    #include <unistd.h>
    int main(void) {
      chmod("cat", 0755);
      open("three", O_RDONLY);
      dup2(open("six", O_RDONLY | O_CLOEXEC), 6);
      execl("cat", "cat", "six", "/home/user/three", "3", "6", (char *)0);
    }`;
  const { wasm } = await compile(launcher);
  const { stdout } = await run(wasm, { files: { cat, three: "three", six: "six" } });
  expect(stdout).toBe("six,three,three,six,");
});
