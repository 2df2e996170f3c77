import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, type ExploreOptions, explore, run } from "../../host/index.ts";

const source = readFileSync(new URL("puzzles.c", import.meta.url), "utf8");
const { wasm } = await compile(source, { flags: ["-Wall", "-Wextra", "-Werror"] });

/** Every merge of the words that keeps the order within each. */
function merges(...words: string[]): string[] {
  if (words.every((word) => word === "")) return [""];
  return words.flatMap((word, index) =>
    word ? merges(...words.with(index, word.slice(1))).map((rest) => word[0] + rest) : [],
  );
}

/** Also checks that each token replays its outcome. */
async function solve(puzzle: string, options: ExploreOptions = {}) {
  const args = [puzzle];
  const result = await explore(wasm, { args, timeoutSeconds: 60, ...options });
  for (const { stdout, status, schedule, deadlock } of result.outcomes) {
    const replayed = await run(wasm, { args, schedule, stdin: options.stdin }).catch((error) => {
      expect(error).toMatchObject({ code: "DEADLOCK", waits: deadlock });
      return { ...error.output, status: 123 };
    });
    expect(replayed).toMatchObject({ stdout, status });
  }
  return { ...result, outputs: result.outcomes.map(({ stdout }) => stdout) };
}

test("three pairs of letters have 90 orders", () => {
  expect(new Set(merges("ab", "cd", "ef")).size).toBe(90);
});

test.each<[string, string[], ExploreOptions?]>([
  ["three_pairs", merges("ab", "cd", "ef")],
  ["waits_between", merges("ab", "c").map((text) => `${text}d`)],
  ["same_letters", ["xxxxxxxx"]],
  ["tree", merges("a", "b", "c", "d")],
  ["buffered", ["a\nc\na\np\n", "a\np\na\nc\n"]],
  ["buffered", ["a\nc\np\n", "a\np\nc\n"], { pty: true }],
  ["orphan", ["c", "o"]],
  ["shared_offset", merges("ab", "cd")],
  ["killed", ["", "a", "ab"]],
  ["sleeps", ["early late"]],
  ["shares_input", ["c1\np2\n", "c2\np1\n", "p1\nc2\n", "p2\nc1\n"], { stdin: "1\n2\n" }],
  ["runs_tools", ["ab\n", "b\na"]],
  ["sound_shell", ["done\n"]],
])("%s has just the outcomes that can be counted", async (puzzle, expected, options) => {
  const { complete, outputs } = await solve(puzzle, options);
  expect(outputs).toEqual(expected.toSorted());
  expect(complete).toBe(true);
});

test("equivalent orders are run once", async () => {
  expect((await solve("three_pairs")).runs).toBe(90);
});

test("exit statuses are outcomes too", async () => {
  const { outcomes, complete } = await solve("first_reaped", { worker: true });
  expect([complete, ...outcomes.map(({ status }) => status)]).toEqual([true, 1, 2, 3]);
});

test.each(["lost_update", "shared_update"])("%s is found by sampling", async (puzzle) => {
  const { outputs, complete, reason } = await solve(puzzle, { maxRuns: 1500 });
  expect(outputs).toEqual(["1\n", "2\n"]);
  expect([complete, typeof reason]).toEqual([false, "string"]);
});

test("a deadlock by the order of locks is found", async () => {
  const { outcomes } = await solve("lock_order", { maxRuns: 1500 });
  expect(outcomes.map(({ status }) => status)).toEqual([123, 0]);
  expect(outcomes[0]!.deadlock!.map(({ waitsFor }) => waitsFor)).toEqual([[3], [4], [3]]);
});

test("SIGCHLD can come before a shell has recorded its job", async () => {
  const { outcomes, complete } = await solve("racy_shell", { maxRuns: 300 });
  expect(outcomes).toMatchObject([
    { status: 123, deadlock: [{ text: "pid 2 waits for a signal in sigsuspend" }] },
    { status: 0, stdout: "done\n" },
  ]);
  expect(complete).toBe(false);
});

test("a search that cannot end stops at its time limit, and shows progress", async () => {
  const progress: number[] = [];
  const result = await solve("polls", {
    timeoutSeconds: 1,
    onProgress: ({ runs }) => progress.push(runs),
  });
  expect(result).toMatchObject({ complete: false, reason: "the time limit of 1 s ran out" });
  expect(progress.length).toBeGreaterThan(0);
});

test("a search can be aborted", async () => {
  const search = explore(wasm, { args: ["polls"], signal: AbortSignal.timeout(200) });
  await expect(search).rejects.toMatchObject({ code: "ABORTED" });
});

test("a token is refused by another command", async () => {
  const { schedule } = (await solve("orphan")).outcomes[0]!;
  const error = { code: "USAGE", message: expect.stringContaining("does not fit") };
  await expect(run(wasm, { args: ["tree"], schedule })).rejects.toMatchObject(error);
  await expect(run(wasm, { schedule, seed: 1 })).rejects.toMatchObject({ code: "USAGE" });
});
