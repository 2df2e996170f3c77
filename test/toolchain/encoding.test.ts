import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { decodeSource } from "../../host/toolchain/encoding.ts";
import { propertyRuns } from "../support/seed.ts";

const utf8 = (text: string) => Buffer.from(text);
const utf16le = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = (text: string) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

const FORMS: Record<string, (text: string) => Uint8Array> = {
  "UTF-8": utf8,
  "a byte-order mark": (text) => utf8(`\ufeff${text}`),
  CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
  CR: (text) => utf8(text.replaceAll("\n", "\r")),
  "a closing ^Z": (text) => utf8(`${text}\x1a`),
  "UTF-16LE": utf16le,
  "UTF-16BE": (text) => utf16le(text).swap16(),
  "marked UTF-16LE": (text) => utf16le(`\ufeff${text}`),
  "marked UTF-16BE": (text) => utf16le(`\ufeff${text}`).swap16(),
  "Windows-1252": windows1252,
};

test.each(Object.entries(FORMS))("%s gives the clean text", (_name, save) => {
  const unit = fc.constantFrom(...'ab;"#\\ \t\n', "é ", "€ ", "ü ");
  const property = fc.property(fc.string({ unit, minLength: 1 }), (text) => {
    expect(decodeSource(save(text))).toBe(text);
  });
  fc.assert(property, propertyRuns(100));
});

test("each line of a mixed file is decoded by itself", () => {
  expect(decodeSource(Buffer.concat([utf8("é€\n"), windows1252("é€\n")]))).toBe("é€\né€\n");
});

test("sources and headers are decoded, and embedded data is not", async () => {
  const main = `#include "é é/table"
    #include <stdio.h>
    static const unsigned char data[] = {
    #embed "data.h"
    };
    int main(void) { printf("%s ü %zu %x", TEXT, sizeof data, data[0]); }`;
  const { wasm } = await compile({
    "my café.c": utf16le(main.replaceAll("\n", "\r\n")),
    "é é/table": windows1252('#define TEXT \\\r\n"5 €"\r\n'),
    "data.h": Uint8Array.of(0xe9, 0x0d, 0x0a),
  });
  expect((await run(wasm)).stdout).toBe("5 € ü 3 e9");
});
