import { readFileSync } from "node:fs";

const CHECK_HEADER = new URL("../programs/check.h", import.meta.url);

/** The files that `compile` needs for a C program that includes "check.h". */
export function withCheckHeader(source: string | URL): Record<string, string> {
  return {
    "main.c": source instanceof URL ? readFileSync(source, "utf8") : source,
    "check.h": readFileSync(CHECK_HEADER, "utf8"),
  };
}

/** Takes a count, and has that many children alive at once. */
export const CROWD = new URL("crowd.c", import.meta.url);
