/// <reference types="vite/client" />
import type { Contents } from "./file.ts";

const sources = import.meta.glob<string>("../../../examples/*.c", {
  query: "?raw",
  import: "default",
  eager: true,
});
/** scripts/build/web.ts compiles them. */
const programs = import.meta.glob<string>("../../../build/web/*.wasm", {
  query: "?url",
  import: "default",
  eager: true,
});

export const EXAMPLES: ReadonlyMap<string, string> = new Map(
  Object.entries(sources).map(([path, text]) => [path.slice(path.lastIndexOf("/") + 1), text]),
);

export const FIRST_EXAMPLE = "fork.c";

/** Returns the URL of the precompiled program, if the source is an unedited example. */
export function addressOfCompiled(source: Contents | undefined): string | undefined {
  const [name] = [...EXAMPLES].find(([, text]) => text === source) ?? [];
  return name && programs[`../../../build/web/${name}.wasm`];
}
