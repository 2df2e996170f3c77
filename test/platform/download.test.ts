import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readContents } from "../../host/platform/download.ts";

const ADDRESS = new URL("http://localhost/a.wasm");
const TEXT = "the contents of a file";

/** Reads a response that comes one byte at a time. */
async function read(bytes: Uint8Array): Promise<string> {
  const body = new ReadableStream({
    start(controller) {
      for (const byte of bytes) controller.enqueue(Uint8Array.of(byte));
      controller.close();
    },
  });
  return new TextDecoder().decode(await readContents(ADDRESS, new Response(body)));
}

test("a file is the same whether it comes plain, packed, or packed twice", async () => {
  for (const bytes of [Buffer.from(TEXT), gzipSync(TEXT), gzipSync(gzipSync(TEXT))]) {
    expect(await read(bytes)).toBe(TEXT);
  }
  expect(await read(new Uint8Array())).toBe("");
});

test("a packed file that is cut short is named", async () => {
  await expect(read(gzipSync(TEXT).subarray(0, 20))).rejects.toThrow(
    `cannot fetch ${ADDRESS}: it is damaged or was cut short`,
  );
});
