const GOLDEN_RATIO = 0x9e37_79b9;
const WORD_RANGE = 2 ** 32;

/**
 * A pseudo-random generator. It uses only integer arithmetic, so a seed gives the same numbers in
 * every engine.
 */
export class Random {
  readonly #key: number;
  #counter: number;

  private constructor(key: number, counter: number) {
    this.#key = key;
    this.#counter = counter;
  }

  /** Each `series` of a seed is independent of the others. */
  static from(seed: number, series: number): Random {
    const key = scramble(scramble(seed / WORD_RANGE + GOLDEN_RATIO) ^ series);
    return new Random(key, scramble(scramble(seed % WORD_RANGE) + key));
  }

  copy(): Random {
    return new Random(this.#key, this.#counter);
  }

  /** From 0 up to but not including `limit`. */
  below(limit: number): number {
    this.#counter = (this.#counter + GOLDEN_RATIO) | 0;
    return Math.floor(((scramble(scramble(this.#counter) ^ this.#key) >>> 0) / WORD_RANGE) * limit);
  }

  /** A number from 2^least up to 2^most, whose order of magnitude is uniformly distributed. */
  ofAnySize(least: number, most: number): number {
    const power = 1 << (least + this.below(most - least));
    return power + this.below(power);
  }
}

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x21f0_aaad);
  word = Math.imul(word ^ (word >>> 15), 0x735a_2d97);
  return word ^ (word >>> 15);
}
