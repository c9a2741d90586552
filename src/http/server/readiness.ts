import type { Dictionary } from '../../base/values/index.ts';

const CHECK_MILLISECONDS = 2000;

/** What must work for the application to take requests. The readiness endpoint runs these checks. */
export class Readiness {
  readonly #checks = new Map<string, () => unknown>();
  readonly #quietNames = new Set<string>();

  /** A check fails if it throws, gives `false` or takes more than two seconds. */
  addCheck(name: string, check: () => unknown): void {
    this.#checks.set(name, check);
    this.#quietNames.delete(name);
  }

  /** @internal A check that is listed only while it fails, and that leaves the application's own of its name alone. */
  addQuietCheck(name: string, check: () => unknown): void {
    if (this.#checks.has(name)) return;
    this.#checks.set(name, check);
    this.#quietNames.add(name);
  }

  /** Whether each check passes, by name. */
  async check(): Promise<Dictionary<boolean>> {
    const outcomes = [...this.#checks].map(async ([name, check]) => [name, await passes(check)] as const);
    const listed = (await Promise.all(outcomes)).filter(
      ([name, hasPassed]) => !(hasPassed && this.#quietNames.has(name)),
    );
    return Object.fromEntries(listed);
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
