import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { format } from "node:util";
import { expect, test, vi } from "vitest";

const ROOT = new URL("..", import.meta.url);
const LIBRARY = new URL("dist/node/index.js", ROOT);
const FOLDER = new URL("build/doc-examples/", ROOT);

const examples = ["api", "explore"].flatMap((page) => {
  const text = readFileSync(new URL(`docs/${page}.md`, ROOT), "utf8");
  return Array.from(text.matchAll(/^```js\n(.*?)^```/gms), ([, code = ""], index) => ({
    name: `${page}-${index + 1}`,
    code,
  }));
});

test.each(examples)("example $name prints what it says", async ({ name, code }) => {
  const file = new URL(`${name}.mjs`, FOLDER);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, code.replace('"forkbox"', JSON.stringify(LIBRARY)));
  const log = vi.spyOn(console, "log").mockReset().mockReturnValue();
  await import(file.href);
  const printed = log.mock.calls.map((values) => format(...values));
  expect(printed).toEqual(code.match(/(?<=\/\/ → ).*/g));
});
