import { MillraceError } from '../../../base/errors/index.ts';
import type { Cache } from '../../../data/cache/index.ts';
import { tooManyLogins } from '../accounts/hashing-queue.ts';
import { AttemptCounter, type Attempts, type Outcome } from './attempt-counter.ts';

/** How many logins may fail within `interval` seconds. 0 is no limit. */
export interface ThrottleSettings {
  readonly interval: number;
  readonly perAccountAndAddress: number;
  readonly perAccount: number;
  readonly perAddress: number;
}

/** The account that an attempt is for. It need not exist. */
export interface ThrottledAccount {
  readonly providerName: string;
  /** The same for every name under which the provider may find the account. */
  readonly name: string;
  /** Where `name` may cover several accounts, a success resets only the failures of this spelling. */
  readonly spelling: string;
}

/** How long an attempt may wait to be counted, and how long it may then take to be checked. */
const ATTEMPT_TIMEOUT = 60_000;
/** Only a success in this process wakes a waiting attempt. For all else it has to look. */
const POLLING_INTERVAL = 1000;

/** Counts each attempt before it is checked, so that neither a burst nor a failing store gets anyone more guesses. */
export class LoginThrottle {
  readonly #waiting = new Set<{ readonly identifier: string; readonly wake: () => void }>();

  constructor(
    private readonly cache: () => Cache<Attempts>,
    private readonly settings: ThrottleSettings,
    private readonly maximumWaiting: number,
  ) {}

  /** Runs a check of credentials, unless too many have failed. The check gives the accounts that accepted them. */
  async attempt(
    accounts: readonly ThrottledAccount[],
    address: string | undefined,
    check: () => Promise<readonly ThrottledAccount[]>,
  ): Promise<void> {
    const counters = this.#countersFor(accounts, networkOf(address ?? ''));
    const deadline = await this.#begin([...counters.keys()]);
    let outcomeOf = (_counter: AttemptCounter): Outcome => 'failed';
    try {
      const accepted = await check();
      // Only the narrowest count is reset, or logging in now and then would let someone go on guessing.
      const isReset = (counter: AttemptCounter): boolean =>
        accepted.some((each) => counters.get(counter)!.includes(each));
      if (accepted.length > 0) outcomeOf = (counter) => (isReset(counter) ? 'reset' : 'uncounted');
    } catch (error) {
      // An outage says nothing about the password, and must not leave everybody locked out.
      if (error instanceof MillraceError && error.status === 503) outcomeOf = () => 'uncounted';
      throw error;
    } finally {
      await Promise.all([...counters.keys()].map((counter) => this.#end(counter, deadline, outcomeOf(counter))));
    }
  }

  /** While attempts that may yet succeed take up a limit, it waits: an API client sends many at once. */
  async #begin(counters: readonly AttemptCounter[]): Promise<number> {
    const giveUpAt = performance.now() + ATTEMPT_TIMEOUT;
    while (true) {
      const deadline = Date.now() + ATTEMPT_TIMEOUT;
      const full = (await firstWithoutRoom(counters)) ?? (await this.#beginAll(counters, deadline));
      if (full === undefined) return deadline;
      if (this.#waiting.size >= this.maximumWaiting || performance.now() > giveUpAt) throw tooManyLogins();
      await this.#waitFor(full);
    }
  }

  /** Counts in all of them or in none. Gives the one that had no room. */
  async #beginAll(counters: readonly AttemptCounter[], deadline: number): Promise<AttemptCounter | undefined> {
    const begun: AttemptCounter[] = [];
    try {
      for (const counter of counters) {
        if (!(await counter.begin(deadline))) return counter;
        begun.push(counter);
      }
      return undefined;
    } finally {
      if (begun.length < counters.length)
        await Promise.all(begun.map((each) => this.#end(each, deadline, 'uncounted')));
    }
  }

  async #end(counter: AttemptCounter, deadline: number, outcome: Outcome): Promise<void> {
    await counter.end(deadline, outcome);
    if (outcome !== 'failed') [...this.#waiting].find(({ identifier }) => identifier === counter.identifier)?.wake();
  }

  #waitFor({ identifier }: AttemptCounter): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(waiter);
        resolve();
      };
      const timer = setTimeout(wake, POLLING_INTERVAL);
      const waiter = { identifier, wake };
      this.#waiting.add(waiter);
    });
  }

  /** The narrowest first, each with the accounts whose success resets it. */
  #countersFor(accounts: readonly ThrottledAccount[], network: string): Map<AttemptCounter, ThrottledAccount[]> {
    const { interval, perAccountAndAddress, perAccount, perAddress } = this.settings;
    const counters = new Map<AttemptCounter, ThrottledAccount[]>();
    const add = (limit: number, subject: object, resetBy?: ThrottledAccount): void => {
      if (!(limit > 0)) return;
      const fresh = new AttemptCounter(this.cache(), { limit, interval, subject, spelling: resetBy?.spelling });
      // Two providers may read the same accounts.
      const counter = [...counters.keys()].find(({ identifier }) => identifier === fresh.identifier) ?? fresh;
      counters.set(counter, (counters.get(counter) ?? []).concat(resetBy ?? []));
    };
    for (const account of accounts) add(perAccountAndAddress, [account.providerName, account.name, network], account);
    for (const { providerName, name } of accounts) add(perAccount, [providerName, name]);
    add(perAddress, [network]);
    return counters;
  }
}

/** A look first, so that a refused attempt writes nothing. */
async function firstWithoutRoom(counters: readonly AttemptCounter[]): Promise<AttemptCounter | undefined> {
  const answers = await Promise.all(counters.map((counter) => counter.hasRoom()));
  return counters.find((_, index) => !answers[index]);
}

/** Without case, accents and spare white space, which databases and directories may ignore in a name. */
export function foldName(username: string): string {
  const letters = username.slice(0, 255).normalize('NFKD').toLowerCase();
  return letters
    .replaceAll(/[\p{M}\p{Cf}]|[^\P{Cc}\s]/gu, '')
    .replaceAll(/\s+/g, ' ')
    .trim();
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
