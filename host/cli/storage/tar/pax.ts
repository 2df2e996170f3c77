// The records of a pax extended header. Each is "LENGTH key=value\n", and LENGTH counts itself.
import { decodeName, encodeName } from "../../../kernel/names.ts";
import { checkSize, damaged } from "./header.ts";

export const SECOND = 1_000_000_000n;
const FRACTION_DIGITS = 9;

export type PaxRecord = readonly [key: string, value: string];

/** A value need not be UTF-8, and its bytes are kept as they are in a guest's names. */
export function parseRecords(bytes: Buffer): PaxRecord[] {
  const records: PaxRecord[] = [];
  for (let at = 0; at < bytes.length; ) {
    const space = bytes.indexOf(" ", at);
    const end = at + parseSize(bytes.toString("latin1", at, space));
    const equals = bytes.indexOf("=", space);
    if (equals < 0 || equals >= end || bytes.toString("latin1", end - 1, end) !== "\n") {
      throw damaged("a pax header holds a bad record");
    }
    const key = bytes.toString("utf8", space + 1, equals);
    records.push([key, decodeName(bytes.subarray(equals + 1, end - 1))]);
    at = end;
  }
  return records;
}

export function formatRecords(records: readonly PaxRecord[]): Buffer {
  const parts = records.flatMap(([key, value]) => {
    const rest = encodeName(` ${key}=${value}\n`);
    let length = rest.length;
    while (length !== rest.length + String(length).length) length++;
    return [Buffer.from(String(length)), rest];
  });
  return Buffer.concat(parts);
}

export function parseSize(text = ""): number {
  return checkSize(/^\d+$/.test(text) ? Number(text) : Number.NaN);
}

export function formatTime(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `-${formatTime(-nanoseconds)}`;
  return `${nanoseconds / SECOND}.${String(nanoseconds % SECOND).padStart(FRACTION_DIGITS, "0")}`;
}

export function parseTime(text: string): bigint {
  const [, whole, fraction = ""] = /^(-?\d{1,30})(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole === undefined) throw damaged("a pax header holds a bad time");
  return BigInt(whole + fraction.padEnd(FRACTION_DIGITS, "0").slice(0, FRACTION_DIGITS));
}
