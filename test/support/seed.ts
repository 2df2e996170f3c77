const { FORKBOX_SEED = "1", FORKBOX_EFFORT = "1" } = process.env;
const USUAL_TIMEOUT_MS = 120_000;
/** A timer takes a longer delay for none. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Runs repeat exactly. FORKBOX_SEED picks other cases; FORKBOX_EFFORT multiplies their number. */
export function propertyRuns(usualRuns: number) {
  return { seed: Number(FORKBOX_SEED), numRuns: Math.ceil(usualRuns * Number(FORKBOX_EFFORT)) };
}

/** Options for a test whose time grows with FORKBOX_EFFORT. */
export const SCALED_TIMEOUT = {
  timeout: Math.min(USUAL_TIMEOUT_MS * Math.max(Number(FORKBOX_EFFORT), 1), LONGEST_TIMEOUT_MS),
};
