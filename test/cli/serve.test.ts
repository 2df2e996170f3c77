import { once } from "node:events";
import { expect, test } from "vitest";
import { Project } from "./project.ts";

test("serve prints an address on loopback that has the site and nothing else", async () => {
  const project = new Project();
  const [line] = await once(project.start(["serve", "--port", "0"]).stdout, "data");
  const [address, port] = String(line).match(/http:\/\/127\.0\.0\.1:(\d+)\//)!;
  expect(await (await fetch(address)).text()).toContain("<title>forkbox playground</title>");
  expect((await fetch(`${address}..%2fkernel.wasm`)).status).toBe(404);
  expect(await project.forkbox(["serve", "--port", port!])).toMatchObject({
    status: 125,
    stderr: `forkbox: cannot listen on port ${port}: it is in use\n`,
  });
});
