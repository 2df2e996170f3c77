// Usage: npm run bench [-- FILTER]. Measures the workloads whose names contain FILTER.

import { cpus } from "node:os";
import { benchCompute } from "./compute.ts";
import { benchExploring } from "./explore.ts";
import { benchRewriting } from "./rewriting.ts";
import { benchSystemCalls } from "./system.ts";

const [filter = ""] = process.argv.slice(2);

console.log(`Node ${process.version} on ${cpus()[0]?.model ?? "an unknown processor"}`);
console.log("Times are medians after warming up. A ratio below 1 means that forkbox is faster.");
await benchSystemCalls(filter);
await benchCompute(filter);
await benchRewriting(filter);
await benchExploring(filter);
