import { test } from "vitest";
import { launchFirefox } from "../support/browsers.ts";
import { usePlayground } from "./playground.ts";

const { open } = usePlayground(launchFirefox);

test("the fork example and the shell run in Firefox", async () => {
  const tab = await open();
  await tab.press("Run");
  await tab.prints(/parent of process 3\.\s+Hello from the child/);
  await tab.press("Shell");
  await tab.prints("$");
  await tab.type("seq 40 42 | sort -r | head -1 | sed s/^/answer:/");
  await tab.prints("answer:42");
});
