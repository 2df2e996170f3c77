import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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

const pages = ["README.md", ...readdirSync(new URL("docs/", ROOT)).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => [path, new URL(path, ROOT)] as const);

function anchorsOf(page: URL): string[] {
  return Array.from(readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm), ([, heading = ""]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("%s leads only to files and headings that exist", (_, page) => {
  const text = readFileSync(page, "utf8");
  const paths =
    text.match(/(?<=`)(assembly|host|guest|scripts|test|bench)\/[a-z0-9/._-]*(?=`)/g) ?? [];
  const links = text.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const targets = [
    ...paths.map((path) => new URL(path, ROOT)),
    ...links.map((link) => new URL(link, page)),
  ];
  const broken = targets.filter(
    (url) => !existsSync(url) || (url.hash && !anchorsOf(url).includes(url.hash.slice(1))),
  );
  expect(broken.map(String)).toEqual([]);
});
