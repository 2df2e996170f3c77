import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type Playground, usePlayground } from "./playground.ts";

const { open, visitor, server } = usePlayground();
const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

const stored = ({ page }: Playground, name: string) =>
  page.evaluate(
    (name) =>
      new Promise((resolve) => {
        indexedDB.open("forkbox").onsuccess = ({ target: { result: database } }) => {
          database.transaction("files").objectStore("files").get(name).onsuccess = ({ target }) =>
            resolve(target.result);
          database.close();
        };
      }),
    name,
  );

async function writeAndSave(tab: Playground, name: string, text: string) {
  await tab.write(text);
  await expect.poll(() => stored(tab, name), { timeout: 10_000 }).toBe(text);
}

/** Makes the database as an earlier or later playground has left it. */
async function visitorWith(version: number, files: Record<string, string | number[]>) {
  const context = await visitor();
  const page = await context.newPage();
  await page.goto(server().url);
  await page.evaluate(
    ([version, files]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open("forkbox", version);
        opening.onupgradeneeded = () => {
          const store = opening.result.createObjectStore("files");
          for (const [name, value] of Object.entries(files))
            store.put(Array.isArray(value) ? Uint8Array.from(value) : value, name);
        };
        opening.onsuccess = () => resolve(opening.result.close());
      }),
    [version, files],
  );
  return context;
}

test("files are made, renamed, uploaded, downloaded and deleted, and survive a reload", async () => {
  const tab = await open();
  const { page } = tab;
  const answer = async (text: string) => {
    await page.locator("#answer").fill(text);
    await page.keyboard.press("Enter");
  };
  await tab.press("New");
  await answer("notes");
  await tab.sees("#files [aria-current=true]", "notes");
  await tab.write("mine");
  await tab.press("Rename");
  await answer("<img src=x>");
  await tab.sees("#files", "<img src=x>");
  const buffer = fixture("program-1.wasm");
  await page
    .locator("#chooser")
    .setInputFiles({ name: "a.wasm", mimeType: "application/wasm", buffer });
  await tab.sees("#binary", "a.wasm has 24,585 bytes");
  await tab.press("fork.c");
  await tab.press("Delete");
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect.poll(() => stored(tab, "fork.c")).toBeUndefined();

  await tab.reload();
  await tab.sees("#files", /^<img src=x>\s+a\.wasm$/);
  await tab.sees(".cm-content", /^mine$/);
  await tab.press("a.wasm");
  const [download] = await Promise.all([page.waitForEvent("download"), tab.press("Download")]);
  expect(readFileSync(await download.path())).toEqual(buffer);
  await tab.press("Run");
  await tab.says("Exited");
});

test("two tabs that change one file keep both versions, and say so", async () => {
  const context = await visitor();
  const [first, second] = [await open("", context), await open("", context)];
  await writeAndSave(first, "fork.c", "first");
  await writeAndSave(second, "fork-2.c", "second");
  await second.sees("#notices", "Another tab has changed fork.c");
  expect(await stored(second, "fork.c")).toBe("first");
});

test("a share link brings the sources and the seed, and leaves the visitor's files alone", async () => {
  const author = await open();
  await author.write("// shared <script>é");
  await author.page.getByLabel("Seed").fill("12");
  await author.press("Share");
  await author.page.getByRole("dialog").waitFor();
  const link = await author.page.locator("#answer").inputValue();

  const context = await visitor();
  await writeAndSave(await open("", context), "fork.c", "my own");
  const reader = await open(link, context);
  await reader.sees(".cm-content", "// shared <script>é");
  expect(await reader.page.getByLabel("Seed").inputValue()).toBe("12");
  await reader.write("changed");
  await reader.press("Copy to my files");
  await expect.poll(() => stored(reader, "fork-2.c")).toBe("changed");
  expect(await stored(reader, "fork.c")).toBe("my own");

  const misled = await open(link.slice(0, -9), context);
  await misled.sees("#notices", "This link is damaged");
  await misled.sees("#files", "fork.c");
});

test("the compact mode runs in an iframe, and stores nothing", async () => {
  const page = await (await visitor()).newPage();
  await page.goto(server().url);
  await page.setContent('<iframe src="web/?compact#pipeline.c" width="700" height="560"></iframe>');
  const frame = page.frameLocator("iframe");
  await frame.getByText("pipeline.c", { exact: true }).last().waitFor();
  await frame.getByRole("button", { name: "Run" }).click();
  await frame.getByText("Exited with status 0.").waitFor();
  expect(await frame.getByRole("button", { name: "Share" }).count()).toBe(0);
  expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);
});

test("full storage gets a message, and saving goes on when there is room", async () => {
  const tab = await open();
  const devtools = await tab.page.context().newCDPSession(tab.page);
  const { origin } = new URL(server().url);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  const buffer = Buffer.from(crypto.getRandomValues(new Uint8Array(60_000)));
  await tab.page
    .locator("#chooser")
    .setInputFiles({ name: "data", mimeType: "text/plain", buffer });
  await tab.sees("#notices", "storage is full");
  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await tab.press("fork.c");
  await tab.sees("#notices", /^$/);
  expect(await stored(tab, "data")).toHaveLength(60_000);
});

test("format 1 of the files and of a link opens whole", async () => {
  const files = JSON.parse(fixture("playground-files-1.json").toString());
  const tab = await open("", await visitorWith(1, files));
  await tab.sees("#files", /^data\.bin\s+grüße\.c$/);
  await tab.sees("#binary", "3 bytes");
  await tab.press("grüße.c");
  await tab.sees(".cm-content", files["grüße.c"]);

  const linked = await open(`#${fixture("playground-link-1.txt").toString().trim()}`);
  await linked.sees("#files", /^answer\.h\s+main\.c$/);
  await linked.sees(".cm-content", "return ANSWER;");
  expect(await linked.page.getByLabel("Seed").inputValue()).toBe("7");
});

test("files of a newer playground are left as they are", async () => {
  const tab = await open("", await visitorWith(2, { "fork.c": "newer" }));
  await tab.sees("#notices", "A newer playground");
  await tab.write("older");
  expect(await stored(tab, "fork.c")).toBe("newer");
});
