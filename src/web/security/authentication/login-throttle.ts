import { createHash } from 'node:crypto';
import type { Cache } from '../../../data/cache/index.ts';
import { securityError } from '../errors.ts';
import type { Credentials } from './tokens.ts';

/** How many logins may fail within `interval` seconds. 0 is no limit. */
export interface ThrottleSettings {
  readonly interval: number;
  readonly perAccountAndAddress: number;
  readonly perAccount: number;
  readonly perAddress: number;
}

export interface Failures {
  readonly count: number;
  readonly until: number;
}

interface Counter {
  readonly identifier: string;
  readonly limit: number;
  /** Only the narrowest is, or logging in now and then would let someone go on guessing. */
  readonly isResetBySuccess: boolean;
}

/** Counts failed logins in a cache, so that all processes that share it count together. */
export class LoginThrottle {
  constructor(
    private readonly cache: () => Cache<Failures>,
    private readonly settings: ThrottleSettings,
  ) {}

  /** Runs a check of credentials, unless too many have failed. */
  async attempt(credentials: Credentials, address: string | undefined, check: () => Promise<boolean>): Promise<void> {
    const counters = this.#countersFor(credentials, networkOf(address ?? ''));
    for (const counter of counters) refuseIfSpent(counter, await this.cache().get(counter.identifier));
    const hasSucceeded = await check();
    // Guesses that are sent at once all pass the first look. Past the limit, the right one is refused like the rest.
    const earlier = await Promise.all(counters.map((counter) => this.#record(counter, hasSucceeded)));
    for (const [index, counter] of counters.entries()) refuseIfSpent(counter, earlier[index]);
    const reset = counters.find((counter, index) => hasSucceeded && counter.isResetBySuccess && earlier[index]);
    if (reset) await this.cache().remove(reset.identifier);
  }

  /** Gives the failures before this attempt. A success writes nothing, but waits its turn behind the failures. */
  async #record({ identifier }: Counter, hasSucceeded: boolean): Promise<Failures | undefined> {
    let earlier: Failures | undefined;
    const count = (failures: Failures | undefined): Failures | undefined => {
      earlier = failures;
      const until = failures?.until ?? Date.now() + this.settings.interval * 1000;
      return hasSucceeded ? undefined : { count: (failures?.count ?? 0) + 1, until };
    };
    await this.cache().update(identifier, count, (failures) => ({ lifetime: secondsLeft(failures) }));
    return earlier;
  }

  #countersFor({ username, password }: Credentials, network: string): Counter[] {
    if (username === undefined && password === undefined) return [];
    const { perAccountAndAddress, perAccount, perAddress } = this.settings;
    const name = comparable(String(username ?? ''));
    const counterOf = (limit: number, subject: object, isResetBySuccess = false): Counter => {
      const digest = createHash('sha256').update(JSON.stringify(subject)).digest('hex');
      return { identifier: `failedLogins_${digest}`, limit, isResetBySuccess };
    };
    return [
      counterOf(perAccountAndAddress, { name, network }, true),
      counterOf(perAccount, { name }),
      counterOf(perAddress, { network }),
    ].filter(({ limit }) => limit > 0);
  }
}

function refuseIfSpent({ limit }: Counter, failures: Failures | undefined): void {
  if (failures === undefined || failures.count < limit) return;
  const retryAfter = secondsLeft(failures);
  const minutes = Math.ceil(retryAfter / 60);
  const reason = `Too many logins have failed. Try again in ${minutes === 1 ? 'a minute' : `${minutes} minutes`}.`;
  const hint = 'The limits are in Neos.Flow.security.authentication.throttling.';
  throw Object.assign(securityError('LOGIN_THROTTLED', reason, { hint }), { retryAfter });
}

function secondsLeft({ until }: Failures): number {
  return Math.max(1, Math.ceil((until - Date.now()) / 1000));
}

/** A database may find one account under many spellings, which must share their count. */
function comparable(username: string): string {
  const letters = username.slice(0, 255).normalize('NFKD').toUpperCase();
  return letters.replaceAll(/[^\p{L}\p{N}]/gu, '');
}

/** One IPv6 customer has a whole /64 network. */
function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address.replace(/^.*:/, '');
  const [head, tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean)) as [string[], string[]?];
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(':');
}
