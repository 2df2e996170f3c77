import { readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { compile, Machine } from "../../host/index.ts";

// Each .out file is what gcc's build of the program writes to a pipe on Linux with glibc.
const FOLDER = new URL("libc/", import.meta.url);
const programs = readdirSync(FOLDER).filter((file) => !file.endsWith(".out"));
const read = (file: string) => readFileSync(new URL(file, FOLDER), "utf8");

test.each(programs)("%s prints what it does on glibc", async (file) => {
  const { name } = parse(file);
  const path = `/home/user/${name}`;
  const { wasm } = await compile({ [file]: read(file) });
  const machine = await Machine.create({ files: { [path]: wasm } });
  const { status, stdout: output } = await machine.run(path);

  expect({ status, output }).toEqual({ status: 0, output: read(`${name}.out`) });
});
