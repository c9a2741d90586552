import { createHash } from 'node:crypto';
import type { Cache } from '../../../data/cache/index.ts';
import { securityError } from '../errors.ts';

export interface Attempts {
  readonly failures: number;
  /** When the count is forgotten. */
  readonly until: number;
  /** For each attempt that is being checked, when it counts as failed: its process may have died. */
  readonly checks: readonly number[];
  /** The name under which all of the failures were made, or null for several. */
  readonly spelling?: string | null | undefined;
}

/** `reset` forgets the earlier failures too. */
export type Outcome = 'failed' | 'uncounted' | 'reset';

export interface CounterOptions {
  readonly limit: number;
  readonly interval: number;
  /** What is counted, such as an account or an address. */
  readonly subject: object;
  readonly spelling?: string | undefined;
}

const digestOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** One count of login attempts. Each change is atomic, so all processes that share the cache count together. */
export class AttemptCounter {
  readonly identifier: string;

  constructor(
    private readonly cache: Cache<Attempts>,
    private readonly options: CounterOptions,
  ) {
    this.identifier = `loginAttempts_${digestOf(options.subject)}`;
  }

  /** False while attempts that may yet succeed take up the limit. It throws once failures do. */
  async hasRoom(): Promise<boolean> {
    return this.#hasRoomIn(this.#current(await this.cache.get(this.identifier)));
  }

  /** Counts an attempt, if there is room. */
  begin(deadline: number): Promise<boolean> {
    return this.#update((attempts) =>
      this.#hasRoomIn(attempts) ? { ...attempts, checks: [...attempts.checks, deadline] } : undefined,
    );
  }

  async end(deadline: number, outcome: Outcome): Promise<void> {
    const own = digestOf(this.options.spelling ?? '');
    await this.#update((attempts) => {
      const index = attempts.checks.indexOf(deadline);
      const checks = attempts.checks.filter((_, each) => each !== index);
      // Past its deadline, the attempt is among the failures already.
      const isOverdue = index < 0 && attempts.failures > 0 && deadline <= Date.now();
      const failures = attempts.failures - (isOverdue ? 1 : 0);
      const isAllOwn = failures === 0 || (attempts.spelling ?? own) === own;
      const isMixed = !isAllOwn || (failures > 0 && attempts.spelling === null);
      if (outcome === 'failed') return { ...attempts, checks, failures: failures + 1, spelling: isMixed ? null : own };
      return { ...attempts, checks, failures: outcome === 'reset' && !isMixed ? 0 : failures };
    });
  }

  async #update(change: (attempts: Attempts) => Attempts | undefined): Promise<boolean> {
    const written = await this.cache.update(
      this.identifier,
      (stored) => change(this.#current(stored)),
      (attempts) => ({ lifetime: attempts.failures + attempts.checks.length > 0 ? secondsLeft(attempts) : 1 }),
    );
    return written !== undefined;
  }

  #current(stored: Attempts | undefined): Attempts {
    const now = Date.now();
    const isCounting = stored !== undefined && stored.failures > 0 && stored.until > now;
    const earlier = isCounting ? stored : { failures: 0, until: now + this.options.interval * 1000 };
    const checks = stored?.checks.filter((deadline) => deadline > now) ?? [];
    const overdue = (stored?.checks.length ?? 0) - checks.length;
    return { ...earlier, checks, failures: earlier.failures + overdue };
  }

  #hasRoomIn(attempts: Attempts): boolean {
    const { limit } = this.options;
    if (attempts.failures < limit) return attempts.failures + attempts.checks.length < limit;
    const retryAfter = secondsLeft(attempts);
    const minutes = Math.ceil(retryAfter / 60);
    const reason = `Too many logins have failed. Try again in ${minutes === 1 ? 'a minute' : `${minutes} minutes`}.`;
    const hint = 'The limits are in Neos.Flow.security.authentication.throttling.';
    throw Object.assign(securityError('LOGIN_THROTTLED', reason, { hint }), { retryAfter });
  }
}

function secondsLeft({ until }: Attempts): number {
  return Math.max(1, Math.ceil((until - Date.now()) / 1000));
}
