const WORD_BITS = 64;
const NO_WORDS: StaticArray<u64> = [];
const ALL = ~u64(0);

/**
 * A set of small integers, as a bitmap. A second bitmap marks the words of the first that are full,
 * so that `firstMissing` can skip them.
 */
export class NumberSet {
  private words: StaticArray<u64> = NO_WORDS;
  private fullWords: StaticArray<u64> = NO_WORDS;

  copy(): NumberSet {
    const copy = new NumberSet();
    copy.words = this.words.slice<StaticArray<u64>>();
    copy.fullWords = this.fullWords.slice<StaticArray<u64>>();
    return copy;
  }

  add(number: i32): void {
    const index = number / WORD_BITS;
    this.words = withBit(this.words, number);
    if (this.words[index] === ALL) this.fullWords = withBit(this.fullWords, index);
  }

  /** Removes `number`, which must be in the set. */
  delete(number: i32): void {
    const index = number / WORD_BITS;
    if (this.words[index] === ALL) this.fullWords[index / WORD_BITS] &= ~bitOf(index);
    this.words[index] &= ~bitOf(number);
  }

  /** Returns the lowest number that is at least `lowest` and is not in the set. */
  firstMissing(lowest: i32): i32 {
    const index = lowest / WORD_BITS;
    const missing = clearBitsFrom(this.words, lowest);
    if (missing) return index * WORD_BITS + i32(ctz(missing));
    let next = index + 1;
    while (!clearBitsFrom(this.fullWords, next)) next += WORD_BITS - (next % WORD_BITS);
    next += i32(ctz(clearBitsFrom(this.fullWords, next))) - (next % WORD_BITS);
    return this.firstMissing(next * WORD_BITS);
  }
}

function bitOf(number: i32): u64 {
  return u64(1) << u64(number % WORD_BITS);
}

/** Returns a mask of the clear bits at or above bit `number`, within the word that holds it. */
function clearBitsFrom(words: StaticArray<u64>, number: i32): u64 {
  const index = number / WORD_BITS;
  return (index < words.length ? ~words[index] : ALL) & ~(bitOf(number) - 1);
}

function withBit(words: StaticArray<u64>, number: i32): StaticArray<u64> {
  const index = number / WORD_BITS;
  if (index >= words.length) {
    words = words.concat<StaticArray<u64>>(new StaticArray<u64>(index + 1));
  }
  words[index] |= bitOf(number);
  return words;
}
