export type Contenders = Record<string, () => unknown>;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** Calls a second for each contender: the median of rounds that take turns, so that drift hits all alike. */
export async function measureRates(contenders: Contenders, { rounds = 9, milliseconds = 200 } = {}) {
  const samples = new Map(Object.keys(contenders).map((name) => [name, [] as number[]]));
  for (let round = -1; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const rate = await rateOf(run, milliseconds);
      // The first round only warms up.
      if (round >= 0) samples.get(name)!.push(rate);
    }
  }
  return Object.fromEntries([...samples].map(([name, rates]) => [name, median(rates)]));
}

async function rateOf(run: () => unknown, milliseconds: number): Promise<number> {
  const start = performance.now();
  let calls = 0;
  for (let batch = 1; performance.now() - start < milliseconds; batch = Math.min(batch * 2, 256)) {
    for (let call = 0; call < batch; call++) {
      const result = run();
      if (result instanceof Promise) await result;
    }
    calls += batch;
  }
  return (calls * 1000) / (performance.now() - start);
}

/** Prints each figure with its ratio to the baseline. */
export function report(title: string, figures: Record<string, number>, baseline: string): void {
  console.log(`\n${title}`);
  for (const [name, figure] of Object.entries(figures)) {
    const shown = figure.toLocaleString('en', { maximumSignificantDigits: 3 }).padStart(12);
    console.log(`  ${name.padEnd(36)}${shown}  ${(figure / figures[baseline]!).toFixed(2)} × ${baseline}`);
  }
}
