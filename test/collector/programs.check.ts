import { listPrograms } from "../support/programs.ts";
import { testPrograms } from "../support/test-programs.ts";

/** These make so many objects that a collection for each one takes too long. */
const TOO_SLOW = ["exec/family", "fs/full", "process/bad-arguments", "thread/many"];

testPrograms(
  "-O2",
  listPrograms().filter(({ name }) => !TOO_SLOW.includes(name)),
);
