import { randomUUID } from 'node:crypto';
import { ExecutionSlot, isInExecution } from '../../../base/execution/index.ts';
import type { Cache } from '../../../data/cache/index.ts';

/** The last time that the logins of an account were ended. */
export interface Revocation {
  readonly id: string;
  readonly at: number;
  readonly sparedLogins: readonly string[];
}

export interface RevocableLogin {
  readonly id: string;
  /** The revocation that it came after, if there was one. */
  readonly follows?: string | undefined;
}

/**
 * Ends logins without finding their sessions, by a note that each request looks at. So it reaches those that are still
 * being checked or moved to a new id, and those whose session knows the account by a former name.
 */
export class LoginRevocations {
  readonly #own = new ExecutionSlot<Set<string>>('Ending logins');

  constructor(private readonly cache: () => Cache<Revocation>) {}

  async revoke(accountTag: string, sparedLogins: readonly string[]): Promise<void> {
    const id = randomUUID();
    if (isInExecution()) this.#own.getOrCreate(() => new Set()).add(id);
    await this.cache().set(keyOf(accountTag), { id, at: Date.now(), sparedLogins }, { lifetime: 0 });
  }

  /** What a login follows whose credentials were read at this time. They may be outdated by what came later. */
  async latestBefore(accountTag: string, time: number): Promise<string | undefined> {
    const revocation = await this.cache().get(keyOf(accountTag));
    return revocation && (revocation.at <= time || this.#own.get()?.has(revocation.id)) ? revocation.id : undefined;
  }

  async hasEnded(accountTag: string, login: RevocableLogin): Promise<boolean> {
    const revocation = await this.cache().get(keyOf(accountTag));
    return revocation !== undefined && revocation.id !== login.follows && !revocation.sparedLogins.includes(login.id);
  }
}

function keyOf(accountTag: string): string {
  return `revokedLogins_${accountTag}`;
}
