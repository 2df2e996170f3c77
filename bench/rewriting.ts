import { rewrite } from "../host/rewrite/rewrite.ts";
import { best, forkbox } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

const ROUNDS = 21;
/** A program whose templates expand to about a megabyte of code. */
const LARGE_PROGRAM = `
  #include <iostream>
  #include <regex>
  int main(int, char **argv) {
    std::cout << std::regex_match(argv[0], std::regex(argv[1])) << std::regex_match(L"a", std::wregex(L"b"));
  }`;

export async function benchRewriting(filter: string): Promise<void> {
  if (!"rewriting".includes(filter)) return;
  const { wasm } = await forkbox.compile({ "large.cpp": LARGE_PROGRAM });
  // Debug information and names cost nothing to rewrite, so they would flatter the rate.
  const megabytes = codeBytes(wasm) / 1e6;

  const perMegabyte = Array.from({ length: ROUNDS }, () => {
    const start = process.hrtime.bigint();
    rewrite(wasm);
    return Number(process.hrtime.bigint() - start) / megabytes;
  });
  const [first = Number.NaN] = perMegabyte;
  const growth = codeBytes(rewrite(wasm).bytes) / codeBytes(wasm);

  printHeading("rewriting, per MB of code", "first", "best", "code growth");
  const name = `C++ with <regex>, ${Math.round(megabytes * 1000)} KB`;
  printRow(name, formatTime(first), formatTime(best(perMegabyte)), formatRatio(growth));
}

function codeBytes(wasm: Uint8Array): number {
  const [HEADER_BYTES, CODE_SECTION] = [8, 10];
  for (let at = HEADER_BYTES; at < wasm.length; ) {
    const section = wasm[at++];
    let size = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = wasm[at++] ?? 0;
      size |= (byte & 0x7f) << shift;
    }
    if (section === CODE_SECTION) return size;
    at += size;
  }
  throw new Error("the module has no code");
}
