import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../cli/project.ts";

test("a checkout with Windows' settings changes no line end", () => {
  const files = {
    "host/a.ts": "one\ntwo\n",
    ".ci/run": "one\ntwo\n",
    "guest/bin/sh/names.txt": "one\ntwo\n",
    "test/programs/a.out": "one\r\ntwo\r\n",
    "test/programs/b.out": "one\ntwo\n",
    "test/fixtures/a.txt": "one\r\ntwo\n",
    "docs/a.png": "\0one\r\ntwo\n",
  };
  const project = new Project({
    ...files,
    ".gitattributes": readFileSync(".gitattributes", "utf8"),
  });
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "core.autocrlf=true", ...args], {
      cwd: project.root,
      stdio: "pipe",
    });
  git("init");
  git("add", "--all");
  for (const path of Object.keys(files)) rmSync(project.path(path));
  git("checkout", "--", ".");
  const read = Object.keys(files).map((path) => [path, readFileSync(project.path(path), "utf8")]);
  expect(Object.fromEntries(read)).toEqual(files);
});
