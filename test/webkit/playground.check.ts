import { beforeAll, expect, test } from "vitest";
import { encodeLink } from "../../host/web/files/link.ts";
import { ENCODING, embedding, hosted, OPEN_TO_ALL } from "../support/hosts.ts";
import { CONTROL, launchWebKit } from "./driver.ts";

let webkit: Awaited<ReturnType<typeof launchWebKit>>;
beforeAll(async () => {
  webkit = await launchWebKit();
  return () => webkit.close();
});

async function open(address: string): Promise<void> {
  await webkit.goto(address);
  await webkit.sees("#files", ".c");
}

test("the fork example and the shell run", async () => {
  await open(`${(await hosted()).url}web/`);
  await webkit.click("#run");
  await webkit.sees(".xterm-rows", /parent\sof\sprocess\s3\.\s*Hello\sfrom\sthe\schild/);
  await webkit.click("#shell");
  await webkit.sees(".xterm-rows", "$");
  await webkit.type(".xterm-helper-textarea", "expr 6000 + 42\n");
  await webkit.sees(".xterm-rows", "6042");
});

test("a link's program is compiled", async () => {
  const link = await encodeLink({
    files: { "a.c": "int main(void) { return 42; }" },
    active: "a.c",
  });
  await open(`${(await hosted(ENCODING)).url}web/#${link}`);
  await webkit.click("#run");
  await webkit.sees("#status", "Exited with status 42.");
});

test("Share copies its link", async () => {
  await open(`${(await hosted()).url}web/`);
  await webkit.click("#share");
  await webkit.sees("dialog[open]", "A link to this program");
  await webkit.click("#agree");
  await webkit.type("#seed", `${CONTROL}v`);
  await expect
    .poll(() => webkit.evaluate("document.querySelector('#seed').value"))
    .toMatch("/web/#v1.");
  expect(await webkit.evaluate("document.querySelector('.notice.bad')?.textContent")).toBeNull();
});

test("the library writes a file from a ReadableStream", async () => {
  await webkit.goto((await hosted()).url);
  const written = await webkit.evaluate(`import("/browser/index.js").then(async ({ Machine }) => {
    const { fs } = await Machine.create();
    await fs.writeFile("a", new Blob(["one ", "two"]).stream());
    return fs.readFile("a", "utf8");
  })`);
  expect(written).toBe("one two");
});

test("an iframe without allow-same-origin says what it lacks", async () => {
  const { url } = await hosted(OPEN_TO_ALL);
  await webkit.goto(await embedding(`${url}web/?compact`, 'sandbox="allow-scripts"'));
  await webkit.enterFrame();
  await webkit.sees("body", /^The playground could not start\..* Add allow-same-origin/);
});
