import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { Machine } from "../../host/index.ts";
import { propertyRuns } from "../support/seed.ts";
import { printed, runScript, sh } from "./sh.ts";

let machine: Machine;
beforeAll(async () => {
  machine = await Machine.create();
});

test("any string survives each kind of quoting, and the shell's own", async () => {
  const strings = fc.string({ unit: fc.constantFrom(..."ab '\"\\$`*?[]{}()#~=;&|<>!\n\té日") });
  const property = fc.asyncProperty(strings, async (text) => {
    const single = `'${text.replaceAll("'", "'\\''")}'`;
    const double = `"${text.replace(/["\\$`]/g, "\\$&")}"`;
    const script = `export x=${single}; saved=$(export -p); unset x; eval "$saved"
      case $x in ${double}) printf '%s|' ${single} ${double} "$x" "\${x#"$x"}"; esac`;
    expect(await runScript(machine, script)).toEqual(printed(`${`${text}|`.repeat(3)}|`));
  });
  await fc.assert(property, propertyRuns(150));
});

interface Expression {
  readonly text: string;
  readonly value: bigint;
  readonly precedence: number;
}

type Operation = (a: bigint, b: bigint) => bigint | boolean;

/** From the loosest to the tightest. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => !!(a || b) },
  { "&&": (a, b) => !!(a && b) },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << (b & 63n), ">>": (a, b) => a >> (b & 63n) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b, "%": (a, b) => a % b },
];
const OPERATORS = LEVELS.flatMap((level, precedence) =>
  Object.entries(level).map(([symbol, apply]) => ({ symbol, apply, precedence })),
);

const operand = ({ text, precedence }: Expression, least: number) =>
  precedence < least ? `(${text})` : text;

const { expression } = fc.letrec<{ expression: Expression }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5 },
    fc
      .oneof(fc.bigInt(-9n, 9n), fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n))
      .map((value) => ({ text: `${value}`, value, precedence: LEVELS.length })),
    fc
      .tuple(tie("expression"), fc.constantFrom(...OPERATORS), tie("expression"))
      .filter(([, { symbol }, b]) => b.value !== 0n || !"/%".includes(symbol))
      .map(([a, { symbol, apply, precedence }, b]) => ({
        text: operand(a, precedence) + symbol + operand(b, precedence + 1),
        value: BigInt.asIntN(64, BigInt(apply(a.value, b.value))),
        precedence,
      })),
  ),
}));

test("arithmetic is that of 64-bit integers", async () => {
  const property = fc.asyncProperty(fc.array(expression, { minLength: 10 }), async (all) => {
    const result = await runScript(machine, all.map(({ text }) => `echo $((${text}))\n`).join(""));
    expect(result).toEqual(printed(all.map(({ value }) => `${value}\n`).join("")));
  });
  await fc.assert(property, propertyRuns(60));
});

// No keyword of an endless loop is among them, so every script has to end.
const TOKENS = [
  ..."if then elif else fi for in do done case esac { } ! f() eval set shift echo".split(" "),
  ..."break return local alias trap read getopts wait x x=1 1 - -- E <<E <<- >& ;; && ||".split(
    " ",
  ),
  ..."$x $@ $( $(( )) ${ ${x ${# $' :- [: ".split(" "),
  ..."\n\n;;&|()<>'\"`\\$#%*?[]~=",
];

test("a soup of tokens neither crashes nor hangs it", async () => {
  const token = fc.tuple(fc.constantFrom(...TOKENS), fc.constantFrom(" ", " ", ""));
  const soup = fc.array(token, { maxLength: 14 }).map((pairs) => pairs.flat().join(""));
  const property = fc.asyncProperty(fc.array(soup, { minLength: 20 }), async (scripts) => {
    const driver = 'for s do (eval "$s") >/dev/null; [ $? -lt 128 ] || echo "$s"; done';
    const { stdout, status } = await sh(machine, "-c", driver, "sh", ...scripts);
    expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
  });
  await fc.assert(property, propertyRuns(60));
});
