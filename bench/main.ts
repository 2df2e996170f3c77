// Usage: npm run bench [-- FILTER]. Measures the workloads whose names contain FILTER.
import { cpus } from "node:os";
import { openChromium } from "./chromium.ts";
import { benchCompiling } from "./compiling.ts";
import { benchCompute } from "./compute.ts";
import { benchExploring } from "./explore.ts";
import { benchGrowth, benchIdling } from "./growth.ts";
import { benchFiles, benchStartUp } from "./other-runtimes.ts";
import { benchRewriting } from "./rewriting.ts";
import { benchSize } from "./size.ts";
import { benchSystemCalls } from "./system.ts";

const [filter = ""] = process.argv.slice(2);

console.log(`Node ${process.version} on ${cpus()[0]?.model ?? "an unknown processor"}`);
console.log("Each time is the best of several. A ratio below 1 means that forkbox is faster.");
// These run first, because a browser that is starting would take a core from them.
for (const bench of [benchIdling, benchRewriting, benchCompiling, benchStartUp, benchExploring])
  await bench(filter);

const chromium = await openChromium().catch((error: Error) => {
  console.log(`\nChromium is not measured: ${error.message}`);
  return undefined;
});
try {
  if (chromium) console.log(`\nChromium ${chromium.version}`);
  for (const bench of [benchSystemCalls, benchFiles, benchCompute, benchGrowth])
    await bench(filter, chromium);
  if (chromium) await benchSize(filter);
} finally {
  await chromium?.close();
}
