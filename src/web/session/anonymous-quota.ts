import { MillraceError } from '../../base/errors/index.ts';
import type { Cache } from '../../data/cache/index.ts';
import { sessionError } from './errors.ts';

/** `Neos.Flow.session.anonymous`, with sizes in bytes. 0 is no limit. */
export interface AnonymousLimits {
  readonly maximumCount: number;
  readonly maximumSize: number;
  readonly maximumTotalSize: number;
}

/** The room that one anonymous session has been given, and when that lapses. */
export interface Allowance {
  readonly bytes: number;
  readonly until: number;
}

/** The allowances, summed up by when they lapse. So nothing has to be done when a session expires. */
type Ledger = Map<number, { count: number; bytes: number }>;

const LEDGER = 'anonymousSessions';
const DAY = 86_400;
/** A session that is in use renews its allowance this often within one timeout. */
const PERIODS = 12;
/** Roughly what a backend needs for an entry beside its data. */
const ENTRY_OVERHEAD = 600;
const WARNING_INTERVAL = 60_000;

export const covers = (held: Allowance, needed: Allowance): boolean =>
  held.bytes >= needed.bytes && held.until >= needed.until;

export const isQuotaRefusal = (error: unknown): boolean =>
  error instanceof MillraceError && ['SESSION_LIMIT_REACHED', 'SESSION_TOO_LARGE'].includes(error.code);

/** Bounds the sessions that anybody can start. It counts in their cache, so on any backend and across processes. */
export class AnonymousQuota {
  readonly #window: number;
  #nextWarningAt = 0;

  constructor(
    private readonly cache: () => Cache,
    private readonly limits: AnonymousLimits,
    inactivityTimeout: number,
    private readonly warn: (message: string) => void,
  ) {
    // Sessions that last for weeks would otherwise use up the quota without any flood.
    this.#window = Math.min(inactivityTimeout || DAY, DAY) * 1000;
  }

  /** Rounded up, so that most changes fit into what the session has. One that doesn't grow is never too large. */
  neededFor(session: object, before?: object): Allowance {
    const size = this.cache().sizeOf(session);
    const { maximumSize } = this.limits;
    if (maximumSize > 0 && size > maximumSize && size > (before ? this.cache().sizeOf(before) : 0)) {
      const reason = `The session would hold ${size} bytes, and may hold ${maximumSize} without a login.`;
      throw sessionError('SESSION_TOO_LARGE', reason, { hint: limitHint('maximumSize') });
    }
    const period = this.#window / PERIODS;
    return {
      bytes: 2 ** Math.ceil(Math.log2(size + ENTRY_OVERHEAD)),
      until: Math.ceil((Math.floor(Date.now() / period) + 1) * period + this.#window),
    };
  }

  /** Trades one allowance for another. Only a new or a larger one can be refused. */
  async exchange(held: Allowance | undefined, wanted: Allowance | undefined): Promise<void> {
    const change = (stored: unknown): Ledger => {
      const ledger: Ledger = new Map([...((stored ?? []) as Ledger)].filter(([until]) => until > Date.now()));
      if (held) enter(ledger, held, -1);
      if (wanted) enter(ledger, wanted, 1);
      if (wanted && wanted.bytes > (held?.bytes ?? 0)) this.#refuseIfOverdrawn(ledger, held === undefined);
      return ledger;
    };
    await this.cache().update(LEDGER, change, { lifetime: (2 * this.#window) / 1000 });
  }

  #refuseIfOverdrawn(ledger: Ledger, isNewSession: boolean): void {
    const sumOf = (key: 'count' | 'bytes'): number => [...ledger.values()].reduce((sum, each) => sum + each[key], 0);
    const { maximumCount, maximumTotalSize } = this.limits;
    // A backend that makes room by dropping entries keeps half of it for those who are logged in.
    const room = Math.min(maximumTotalSize || Infinity, this.cache().capacity / 2);
    if (isNewSession && maximumCount > 0 && sumOf('count') > maximumCount) throw this.#refusal('maximumCount');
    if (sumOf('bytes') > room) throw this.#refusal('maximumTotalSize');
  }

  #refusal(limit: keyof AnonymousLimits): MillraceError {
    const hint = limitHint(limit);
    if (Date.now() >= this.#nextWarningAt) {
      this.#nextWarningAt = Date.now() + WARNING_INTERVAL;
      this.warn(`There is no room for more anonymous sessions. ${hint}`);
    }
    const reason = 'There are too many visitors at the moment. Try again later.';
    return Object.assign(sessionError('SESSION_LIMIT_REACHED', reason, { hint }), { retryAfter: 60 });
  }
}

function enter(ledger: Ledger, { bytes, until }: Allowance, sign: 1 | -1): void {
  const sum = ledger.get(until) ?? { count: 0, bytes: 0 };
  ledger.set(until, { count: Math.max(0, sum.count + sign), bytes: Math.max(0, sum.bytes + sign * bytes) });
}

function limitHint(limit: keyof AnonymousLimits): string {
  return `The limit is the setting Neos.Flow.session.anonymous.${limit}.`;
}
