import { inject } from "vitest";

declare module "vitest" {
  export interface ProvidedContext {
    node: string;
  }
}

// The tests start the command line with this.
process.execPath = inject("node");
