/**
 * Encodes a schedule as a short word, its token. A token is valid only within one release, because
 * any change to forkbox may renumber the steps.
 */
import { ForkboxError } from "../errors.ts";

/** At this step, counted from 0, this thread ran instead of the default choice. */
export type Deviation = readonly [step: number, thread: number];

export interface Recipe {
  readonly seed: number;
  /** A hash of the program, its arguments and its environment. */
  readonly fingerprint: number;
  /** Whether stdout is a terminal, which changes when stdio writes. */
  readonly hasTerminal: boolean;
  /** Whether /bin is filled from the start. */
  readonly hasBin: boolean;
  /**
   * Which sample of the seeded schedule to run. 0 means the stepped schedule, with `deviations`.
   */
  readonly sample: number;
  readonly deviations: readonly Deviation[];
}

const VERSION = 1;
/**
 * Numbers are written in base 31, least significant digit first. A number's last digit comes from
 * the first half of this alphabet, and its other digits from the second half.
 */
const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const BASE = DIGITS.length / 2;
const CHECK_MODULUS = BASE * BASE - 8;

export function encodeToken(recipe: Recipe): string {
  const { seed, fingerprint, hasTerminal, hasBin, sample, deviations } = recipe;
  const flags = Number(hasTerminal) + 2 * Number(hasBin);
  const gaps = deviations.flatMap(([step, thread], index) => [
    step - (deviations[index - 1]?.[0] ?? -1) - 1,
    thread,
  ]);
  const numbers = [VERSION, flags, seed, fingerprint, sample, ...gaps];
  return [...numbers, checksum(numbers)].map(encodeNumber).join("");
}

export function decodeToken(token: string): Recipe {
  const numbers = decodeNumbers(token);
  const [version, flags = 0, seed = 0, fingerprint = 0, sample = 0, ...gaps] = numbers.slice(0, -1);
  const deviations: Deviation[] = [];
  for (let at = 0; at + 1 < gaps.length; at += 2) {
    deviations.push([(deviations.at(-1)?.[0] ?? -1) + 1 + gaps[at]!, gaps[at + 1]!]);
  }
  const [hasTerminal, hasBin] = [Boolean(flags & 1), Boolean(flags & 2)];
  const recipe = { seed, fingerprint, hasTerminal, hasBin, sample, deviations };
  const isSound = version === VERSION && numbers.every(Number.isSafeInteger);
  if (isSound && encodeToken(recipe) === token) return recipe;
  throw new ForkboxError("USAGE", "the schedule is not a whole token from this release's explore");
}

function checksum(numbers: readonly number[]): number {
  return numbers.reduce(
    (sum, number) => (sum * 37 + (number % CHECK_MODULUS) + 1) % CHECK_MODULUS,
    0,
  );
}

function encodeNumber(number: number): string {
  if (number < BASE) return DIGITS[number]!;
  const digit = number % BASE;
  return DIGITS[BASE + digit] + encodeNumber((number - digit) / BASE);
}

function decodeNumbers(token: string): number[] {
  const numbers: number[] = [];
  let [number, weight] = [0, 1];
  for (const character of token) {
    const digit = DIGITS.indexOf(character);
    if (digit < 0) return [];
    number += (digit % BASE) * weight;
    weight *= BASE;
    if (digit >= BASE) continue;
    numbers.push(number);
    [number, weight] = [0, 1];
  }
  return numbers;
}
