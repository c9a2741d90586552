// Generated tests. `npm test -- --runs=10000` (TEST_RUNS) makes them longer, and `--seed=42` (TEST_SEED) replays a run.
// `--seconds=1800` (TEST_SECONDS) runs the fuzzers for that long.

const MAX_FAILURES = 30;

/** Numbers and choices that depend on nothing but the seed. */
export class Random {
  #state: number;

  constructor(readonly seed: number) {
    this.#state = seed;
  }

  /** From 0 to just below 1. */
  fraction(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)]!;
  }

  shuffled<T>(items: Iterable<T>): T[] {
    const rest = [...items];
    return Array.from({ length: rest.length }, () => rest.splice(this.integer(0, rest.length - 1), 1)[0]!);
  }
}

/**
 * Calls `run` with the seeds from 1 on, `usualRuns` times. With TEST_SEED it starts at that seed, and runs once unless
 * TEST_RUNS is set too. A failure names its seed. Give the test `{ timeout: generatedTimeout }`.
 */
export async function forEachSeed(usualRuns: number, run: (random: Random) => unknown): Promise<void> {
  const chosenSeed = wholeNumberIn('TEST_SEED');
  const runs = wholeNumberIn('TEST_RUNS') ?? (chosenSeed === undefined ? usualRuns : 1);
  for (let done = 0; done < runs; done++) {
    const seed = (chosenSeed ?? 1) + done;
    try {
      await run(new Random(seed));
    } catch (cause) {
      throw new Error(`Run ${done + 1} of ${runs} failed. Replay it with --seed=${seed}.`, { cause });
    }
  }
}

/**
 * Like `forEachSeed`, for a fuzzer: it stops after `runs` or `seconds`, whichever comes first, and goes on after a
 * failure, so that a long run finds more than one. It fails with the first seed of each kind, and else gives a summary.
 */
export async function fuzz(
  usual: { runs: number; seconds: number },
  run: (random: Random) => unknown,
): Promise<string> {
  const [chosenSeed, chosenRuns, chosenSeconds] = ['TEST_SEED', 'TEST_RUNS', 'TEST_SECONDS'].map(wholeNumberIn);
  const runs = chosenRuns ?? (chosenSeconds ? Infinity : chosenSeed === undefined ? usual.runs : 1);
  const seconds = chosenSeconds ?? (chosenRuns ? Infinity : usual.seconds);
  const startedAt = performance.now();
  const elapsed = (): number => Math.floor((performance.now() - startedAt) / 1000);
  const failures = new Map<string, string>();
  let done = 0;
  for (; done < runs && elapsed() < seconds && failures.size < MAX_FAILURES; done++) {
    const seed = (chosenSeed ?? 1) + done;
    try {
      await run(new Random(seed));
    } catch (error) {
      const { message } = error as Error;
      const kind = message.split('\n', 1)[0]!.replace(/\d+ s$/, '');
      if (failures.has(kind)) continue;
      failures.set(kind, `--seed=${seed}: ${message}`);
      console.error(failures.get(kind));
    }
  }
  const summary = `${done} runs in ${elapsed()} s`;
  if (failures.size > 0)
    throw new Error([`${summary}. Replay a failure with its seed.`, ...failures.values()].join('\n'));
  return summary;
}

/** In milliseconds. A longer run has no limit. */
export const generatedTimeout = process.env.TEST_RUNS || process.env.TEST_SECONDS ? Infinity : 300_000;

function wholeNumberIn(variable: string): number | undefined {
  const text = process.env[variable];
  if (!text) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new Error(`${variable} must be a whole number, not "${text}".`);
}
