/** The entry point of the Worker in which compilations run. */
import { answerCalls } from "#platform";
import { ForkboxError } from "../errors.ts";
import { execute } from "./execute.ts";
import { cannotLoad } from "./task.ts";
import type { Answer } from "./workers.ts";

answerCalls(async (task): Promise<Answer> => {
  try {
    return { result: await execute(task) };
  } catch (error) {
    const { code, message } = error instanceof ForkboxError ? error : cannotLoad(error);
    return { code, message };
  }
});
