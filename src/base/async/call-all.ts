/** Calls each in turn, also after one has failed, and then throws the first failure. */
export async function callAll(callbacks: Iterable<() => unknown>): Promise<void> {
  const errors: unknown[] = [];
  for (const callback of callbacks) {
    try {
      await callback();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
