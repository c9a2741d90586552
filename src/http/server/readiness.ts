import type { Dictionary } from '../../base/values/index.ts';

const CHECK_MILLISECONDS = 2000;

/** What must work for the application to take requests. The readiness endpoint runs these checks. */
export class Readiness {
  readonly #checks = new Map<string, () => unknown>();

  /** A check fails if it throws, gives `false` or takes more than two seconds. */
  addCheck(name: string, check: () => unknown): void {
    this.#checks.set(name, check);
  }

  /** Whether each check passes, by name. */
  async check(): Promise<Dictionary<boolean>> {
    const outcomes = [...this.#checks].map(async ([name, check]) => [name, await passes(check)] as const);
    return Object.fromEntries(await Promise.all(outcomes));
  }
}

async function passes(check: () => unknown): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, CHECK_MILLISECONDS, false)));
  try {
    return (await Promise.race([check(), timeout])) !== false;
  } catch {
    return false;
  } finally {
    clearTimeout(timer);
  }
}
