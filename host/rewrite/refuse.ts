import { ForkboxError } from "../errors.ts";

export function refuse(cause: string): never {
  throw new ForkboxError("LOAD", cause);
}

export function refuseMalformed(detail: string): never {
  refuse(`not a valid WebAssembly module: ${detail}`);
}

export function refuseFeature(feature: string): never {
  refuse(`the module uses a WebAssembly feature that forkbox does not support: ${feature}`);
}

export function checkLimit(what: string, amount: number, limit: number): void {
  if (amount > limit) refuse(`the module exceeds the limit of ${limit} ${what}`);
}
