/** C's macros that take arguments and hold numbers of the ABI, by the name of their header. */
import {
  CONTINUED_STATUS,
  RFTSIGSHIFT,
  WAIT_CODE_SHIFT,
  WAIT_CORE_FLAG,
  WAIT_SIGNAL_MASK,
} from "./constants/process.ts";

export const MACROS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  RforkMacros: { "RFTSIGFLAGS(signal)": `((signal) << ${RFTSIGSHIFT})` },
  WaitMacros: {
    "WTERMSIG(status)": `((status) & ${WAIT_SIGNAL_MASK})`,
    "WEXITSTATUS(status)": `(((status) >> ${WAIT_CODE_SHIFT}) & 0xff)`,
    "WSTOPSIG(status)": "WEXITSTATUS(status)",
    "WCOREDUMP(status)": `((status) & ${WAIT_CORE_FLAG})`,
    "WIFEXITED(status)": "(WTERMSIG(status) == 0)",
    "WIFSIGNALED(status)": `((unsigned)WTERMSIG(status) - 1 < ${WAIT_SIGNAL_MASK - 1})`,
    "WIFSTOPPED(status)": `(((status) & 0xff) == ${WAIT_SIGNAL_MASK})`,
    "WIFCONTINUED(status)": `((status) == ${CONTINUED_STATUS})`,
  },
};
