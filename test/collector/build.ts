import type { TestProject } from "vitest/node";
import { compileKernel } from "../../scripts/build/kernel.ts";
import { RESTLESS } from "./restless.ts";

declare module "vitest" {
  export interface ProvidedContext {
    restlessKernel: string;
  }
}

/** The kernel is kept in memory, so that dist/ stays as it is. */
export async function setup(project: TestProject): Promise<void> {
  const wasm = await compileKernel(RESTLESS);
  project.provide("restlessKernel", Buffer.from(wasm).toString("base64"));
}
