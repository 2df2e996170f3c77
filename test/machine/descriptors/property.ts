import fc from "fast-check";
import { expect } from "vitest";
import { propertyRuns } from "../../support/seed.ts";
import { FIRST_FREE_FD, KILLED_BY_SIGPIPE, Model, type Operation } from "./model.ts";

export const INTERPRETER = new URL("interpreter.c", import.meta.url);

const fd = fc.integer({ min: FIRST_FREE_FD, max: FIRST_FREE_FD + 5 });
const fileNumber = fc.nat(2);
const unused = fc.constant(0);
const openFlags = fc.constantFrom("rwc", "r", "w", "rw", "wct", "rwca", "wcx", "rwce", "rce");

function operation(
  weight: number,
  name: string,
  a: fc.Arbitrary<number>,
  b: fc.Arbitrary<number> = unused,
  text: fc.Arbitrary<string> = fc.constant("-"),
) {
  return { weight, arbitrary: fc.record<Operation>({ name: fc.constant(name), a, b, text }) };
}

const anyOperation = fc.oneof(
  operation(4, "open", fileNumber, unused, openFlags),
  operation(1, "unlink", fileNumber),
  operation(1, "size", fileNumber),
  operation(2, "pipe", unused),
  operation(4, "close", fd),
  operation(1, "dup", fd),
  operation(2, "dup2", fd, fd),
  operation(8, "read", fd, fc.integer({ min: 1, max: 40 })),
  operation(8, "write", fd, unused, fc.stringMatching(/^[a-z]{1,20}$/)),
  operation(
    4,
    "seek",
    fd,
    fc.integer({ min: -20, max: 30 }),
    fc.constantFrom("start", "current", "end"),
  ),
  operation(1, "truncate", fd, fc.nat(40)),
  operation(1, "setAppend", fd, fc.nat(1)),
  operation(1, "setCloseOnExec", fd, fc.nat(1)),
  operation(2, "getCloseOnExec", fd),
);

const steps = fc.array(
  fc.record({ operation: anyOperation, forked: fc.constantFrom(false, false, false, true) }),
  { maxLength: 150, size: "max" },
);

/** Checks a system on which `interpret` runs interpreter.c with these arguments, giving stdout. */
export function assertFollowsModel(interpret: (script: string[]) => Promise<string>) {
  const property = fc.asyncProperty(steps, async (steps) => {
    const model = new Model();
    const expected: string[] = [];
    const script = steps.map(({ operation, forked }) => {
      const result = model.perform(operation, forked);
      expected.push(result);
      // The interpreter has to survive, so a child takes the signal.
      const inChild = Number(forked || result === KILLED_BY_SIGPIPE);
      return `${inChild} ${operation.name} ${operation.a} ${operation.b} ${operation.text}`;
    });
    const actual = (await interpret(script)).split("\n");
    const transcript = (results: string[]) => script.map((line, at) => `${line}: ${results[at]}`);
    expect(transcript(actual)).toEqual(transcript(expected));
  });
  return fc.assert(property, propertyRuns(200));
}
