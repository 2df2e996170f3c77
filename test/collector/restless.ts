const SETTINGS = [
  // A cycle starts as soon as the heap has grown by one byte.
  "ASC_GC_IDLEFACTOR=100",
  "ASC_GC_GRANULARITY=1",
  // It runs to its end without a pause.
  "ASC_GC_SWEEPFACTOR=2000000000",
];

/** With these arguments for asc, a module collects all of its garbage at every allocation. */
export const RESTLESS = ["test/collector/start.ts", ...SETTINGS.flatMap((it) => ["--use", it])];
