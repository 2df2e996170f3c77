/** Runs repeat exactly. FORKBOX_SEED picks other cases; FORKBOX_EFFORT multiplies their number. */
export function propertyRuns(usualRuns: number) {
  const { FORKBOX_SEED = "1", FORKBOX_EFFORT = "1" } = process.env;
  return { seed: Number(FORKBOX_SEED), numRuns: Math.ceil(usualRuns * Number(FORKBOX_EFFORT)) };
}
