/** Empties the list by running every step, the latest first, and then throws the first failure. */
export async function runShutdownSteps(steps: (() => unknown)[]): Promise<void> {
  const failures: unknown[] = [];
  for (let step = steps.pop(); step; step = steps.pop()) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
