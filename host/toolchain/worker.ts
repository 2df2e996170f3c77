/** The whole of the Worker in which a machine's compilations run. */
import { answerCalls } from "#platform";
import { ForkboxError } from "../errors.ts";
import { execute } from "./execute.ts";
import type { Answer } from "./workers.ts";

answerCalls(async (job): Promise<Answer> => {
  try {
    return { result: await execute(job) };
  } catch (error) {
    if (error instanceof ForkboxError) return { code: error.code, message: error.message };
    return { code: "LOAD", message: "the compiler could not be loaded, or has failed" };
  }
});
