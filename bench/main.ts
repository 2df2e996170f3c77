// Usage: npm run bench [-- FILTER]. Measures the workloads whose names contain FILTER.
import { cpus } from "node:os";
import { openChromium } from "./chromium.ts";
import { benchCompute } from "./compute.ts";
import { benchExploring } from "./explore.ts";
import { benchGrowth, benchIdling } from "./growth.ts";
import { benchFiles, benchStartUp } from "./other-runtimes.ts";
import { benchRewriting } from "./rewriting.ts";
import { benchSize } from "./size.ts";
import { benchSystemCalls } from "./system.ts";

const [filter = ""] = process.argv.slice(2);

// Talking to a browser takes CPU time too.
await benchIdling(filter);

const chromium = await openChromium().catch((error: Error) => {
  console.log(`Chromium is not measured: ${error.message}`);
  return undefined;
});
const browser = chromium ? ` and Chromium ${chromium.version}` : "";
console.log(`Node ${process.version}${browser} on ${cpus()[0]?.model ?? "an unknown processor"}`);
console.log("Each time is the best of several. A ratio below 1 means that forkbox is faster.");

// These come first, for the later ones leave the engine much to collect.
const benches = [
  benchRewriting,
  benchStartUp,
  benchExploring,
  benchSystemCalls,
  benchFiles,
  benchCompute,
  benchGrowth,
];
try {
  for (const bench of benches) await bench(filter, chromium);
  if (chromium) await benchSize(filter);
} finally {
  await chromium?.close();
}
