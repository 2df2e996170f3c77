import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { compile } from "../../host/index.ts";
import { CROWD, withCheckHeader } from "../support/sources.ts";

// A Node process of its own, so that the peak counts neither the compiler nor the test runner.
const SCRIPT = `
  import { buffer } from "node:stream/consumers";
  import { run } from "${new URL("../../dist/node/index.js", import.meta.url)}";
  const wasm = new Uint8Array(await buffer(process.stdin));
  const options = { args: ["10000"], maxProcesses: 10100, memoryMiB: 2048, timeoutSeconds: 90 };
  const result = await run(wasm, options);
  console.log(JSON.stringify({ result, peakKiB: process.resourceUsage().maxRSS }));
`;

test("10,000 processes are alive at once in under 2 GiB", async () => {
  const { wasm } = await compile(withCheckHeader(CROWD), { flags: ["-O2"] });
  const report = execFileSync(process.execPath, ["--input-type=module", "--eval", SCRIPT], {
    input: wasm,
    encoding: "utf8",
  });
  const { result, peakKiB } = JSON.parse(report);
  expect(result).toMatchObject({ stdout: "10000 alive, 10000 intact\n", stderr: "", status: 0 });
  expect(peakKiB).toBeLessThan(2 * 1024 * 1024);
});
