import fc from "fast-check";
import { expect, test } from "vitest";
import { propertyRuns } from "../../support/seed.ts";
import { machineHolding, SILENT } from "./inside.ts";

const LONG = "a-name-of-more-than-15.o";
const header = (name: string, size: number) =>
  `${name.padEnd(16)}${"0".padEnd(12)}0     0     644     ${String(size).padEnd(10)}\`\n`;
/** With an index of symbols, as GNU's ar writes one. */
const FOREIGN = `!<arch>\n${header("/", 4)}\0\0\0\0${header("//", 26)}${LONG}/\n${header("/0", 3)}odd\n${header("b/", 2)}be`;

test("members are added, replaced, listed, extracted and deleted", async () => {
  const { run } = await machineHolding({ a: "1", "new/a": "22", [`sub/${LONG}`]: "333" });
  expect(await run(`ar r x.a a sub/${LONG}`)).toEqual({ ...SILENT, stderr: "ar: creating x.a\n" });
  expect((await run("ar -r -v x.a new/a")).stdout).toBe("r - new/a\n");
  expect((await run("ar t x.a")).stdout).toBe(`a\n${LONG}\n`);
  expect(await run("ar x x.a")).toEqual(SILENT);
  expect(await run("ar d x.a a")).toEqual(SILENT);
  expect(await run(`ar q x.a a ${LONG}`)).toEqual(SILENT);
  expect(await run("ranlib x.a")).toEqual(SILENT);
  expect((await run("ar p x.a")).stdout).toBe("33322333");
});

test.each([
  ["ar t none.a", "ar: none.a: No such file or directory\n"],
  ["ar t text", "ar: text: not an archive\n"],
  ["ranlib text", "ranlib: text: not an archive\n"],
  ["ar x x.a c", "ar: c: not in the archive\n"],
  ["ar r x.a c", "ar: c: No such file or directory\n"],
  ["ar rt x.a", "ar: two different operations are given\n"],
  ["ar rz x.a", expect.stringContaining("unknown option 'z'")],
])("%s fails", async (line, stderr) => {
  const { run } = await machineHolding({ text: "plain text", "x.a": FOREIGN });
  expect(await run(line)).toEqual({ status: 1, stdout: "", stderr });
});

test("another ar's archive is read, and a damaged one never crashes it", async () => {
  const { machine, run } = await machineHolding({ "x.a": FOREIGN });
  expect((await run("ar t x.a")).stdout).toBe(`${LONG}\nb\n`);
  const place = fc.nat(FOREIGN.length);
  const damage = fc.asyncProperty(
    place,
    fc.stringMatching(/^[\d/ ]{0,9}$/),
    place,
    async (at, text, end) => {
      const damaged = FOREIGN.slice(0, at) + text + FOREIGN.slice(at + text.length, at + end);
      await machine.fs.writeFile("x.a", damaged);
      expect((await run("ar p x.a")).status).toBeLessThan(2);
    },
  );
  await fc.assert(damage, propertyRuns(100));
});
