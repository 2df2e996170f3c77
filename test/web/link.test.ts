import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { faultOfName } from "../../host/web/files/file.ts";
import { decodeLink, encodeLink } from "../../host/web/files/link.ts";
import { propertyRuns } from "../support/seed.ts";

const names = fc.string({ unit: "grapheme" }).filter((name) => !faultOfName(name));
const links = fc
  .tuple(
    fc.dictionary(names, fc.string({ unit: "binary" }), { minKeys: 1, maxKeys: 4 }),
    fc.maxSafeNat(),
  )
  .map(([files, seed]) => ({ files: { ...files }, active: Object.keys(files)[0]!, seed }));

test("a link holds its files, and one that is cut short is refused", async () => {
  await fc.assert(
    fc.asyncProperty(links, fc.nat(), async (shared, cut) => {
      const fragment = await encodeLink(shared);
      expect(await decodeLink(fragment)).toEqual(shared);
      await expect(decodeLink(fragment.slice(0, cut % fragment.length))).rejects.toThrow("damaged");
    }),
    propertyRuns(100),
  );
});

test.each([
  null,
  { files: { "../a.c": "" }, active: "../a.c" },
  { files: { "a.c": 1 }, active: "a.c" },
  { files: {}, active: "toString" },
  { files: { "a.c": "" }, active: "a.c", seed: "7" },
  { files: { "a.c": " ".repeat(3 << 20) }, active: "a.c" },
])("wrong content is refused: case %#", async (content) => {
  await expect(
    decodeLink(`v1.${gzipSync(JSON.stringify(content)).toString("base64url")}`),
  ).rejects.toThrow("damaged");
});

test("a later format is named as such", async () => {
  await expect(decodeLink("v2.abc")).rejects.toThrow("newer playground");
});
