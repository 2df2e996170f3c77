import { readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { expect, test } from "vitest";
import { Machine } from "../../host/index.ts";
import { HOME_DIRECTORY } from "../../host/machine/machine.ts";
import { compile } from "../../host/toolchain/compile.ts";

// Each .out file is what gcc's build of the program writes to a pipe on Linux with glibc.
const FOLDER = new URL("libc/", import.meta.url);
const programs = readdirSync(FOLDER).filter((file) => !file.endsWith(".out"));
const read = (file: string) => readFileSync(new URL(file, FOLDER), "utf8");

test.each(programs)("%s prints what it does on glibc", async (file) => {
  const { name } = parse(file);
  const path = `${HOME_DIRECTORY}/${name}`;
  const machine = await Machine.create();
  machine.writeFile(path, (await compile({ [file]: read(file) })).wasm, 0o755);

  let output = "";
  const stream = new WritableStream<Uint8Array>({
    write(chunk) {
      output += Buffer.from(chunk).toString();
    },
  });
  const { status } = await machine.run({ path, stdout: { stream } });

  expect({ status, output }).toEqual({ status: 0, output: read(`${name}.out`) });
});
