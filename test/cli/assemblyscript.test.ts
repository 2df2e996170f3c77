import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { sourceArguments } from "../../host/cli/assemblyscript.ts";
import { Project } from "./project.ts";

test.each([
  ["x.ts", "C:\\work", "./x.ts", "C:\\work"],
  ["c:\\other\\x.ts", "C:\\work", "./..\\other\\x.ts", "C:\\work"],
  ["D:\\other\\x.ts", "C:\\work", "./x.ts", "D:\\other"],
  ["\\\\server\\share\\a\\x.ts", "C:\\work", "./x.ts", "\\\\server\\share\\a"],
])("on Windows, asc can reach %s from %s", (path, directory, source, base) => {
  expect(sourceArguments(path, directory, win32)).toEqual([source, "--baseDir", base]);
});

test("a name that starts with a dash is not taken for a flag", () => {
  expect(sourceArguments("/a/-x.ts", "/a", posix)).toEqual(["./-x.ts", "--baseDir", "/a"]);
});

test("a program in another folder finds its imports and its packages", async () => {
  const project = new Project({
    "here/empty": "",
    "there/main.ts": `import { six } from "./six"; import { seven } from "seven";
      console.log((six * seven).toString());`,
    "there/six.ts": "export const six = 6;",
    "node_modules/seven/assembly/index.ts": "export const seven = 7;",
    "node_modules/seven/index.ts": 'export { seven } from "./assembly/index";',
  });
  const result = await project.forkbox(["run", project.path("there/main.ts")], { folder: "here" });
  expect(result).toEqual({ status: 0, stdout: "42\n", stderr: "" });
});
