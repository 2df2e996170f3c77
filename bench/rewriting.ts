import { rewrite } from "../host/rewrite/rewrite.ts";
import { loadProgram, median } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

const ROUNDS = 21;

export async function benchRewriting(filter: string): Promise<void> {
  if (!"rewriting".includes(filter)) return;
  const { wasm } = await loadProgram("compute.c");
  // Debug information and names cost nothing to rewrite, so they would flatter the rate.
  const megabytes = codeBytes(wasm) / 1e6;

  const perMegabyte = Array.from({ length: ROUNDS }, () => {
    const start = process.hrtime.bigint();
    rewrite(wasm);
    return Number(process.hrtime.bigint() - start) / megabytes;
  });
  const [first = Number.NaN] = perMegabyte;
  const growth = codeBytes(rewrite(wasm).bytes) / codeBytes(wasm);

  printHeading("rewriting, per MB of code", "first", "median", "code growth");
  const name = `compute.c, ${Math.round(megabytes * 1000)} KB`;
  printRow(name, formatTime(first), formatTime(median(perMegabyte)), formatRatio(growth));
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
