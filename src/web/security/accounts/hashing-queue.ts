import type { MillraceError } from '../../../base/errors/index.ts';
import type { MaybePromise } from '../../../base/async/index.ts';
import { ExecutionSlot, isInExecution } from '../../../base/execution/index.ts';
import { currentHttpRequest, type HttpRequest } from '../../../http/index.ts';
import { securityError } from '../errors.ts';

/** `Neos.Flow.security.cryptography.hashingLimits`. */
export interface HashingLimits {
  readonly concurrent: number;
  readonly waiting: number;
}

interface Turn {
  readonly request: HttpRequest | undefined;
  readonly begin: () => void;
}

/** Hashes share Node's thread pool with files and DNS, so only a few run at once. */
export class HashingQueue {
  readonly #turns: Turn[] = [];
  /** How many turns each request waits for. */
  readonly #waiting = new Map<HttpRequest, number>();
  readonly #hasTurn = new ExecutionSlot<boolean>('Hashing');
  #running = 0;

  constructor(private readonly limits: HashingLimits) {}

  /** The limit counts requests: one that imports many accounts waits, as does a command. */
  refuseIfFull(): void {
    const request = currentHttpRequest.get();
    const isFull = this.#running >= this.limits.concurrent && this.#waiting.size >= this.limits.waiting;
    if (isFull && request && !this.#waiting.has(request)) throw tooManyLogins();
  }

  async run<T>(hash: () => MaybePromise<T>): Promise<T> {
    // A strategy that builds on another would wait for itself.
    if (this.#hasTurn.get()) return hash();
    this.refuseIfFull();
    if (this.#running < this.limits.concurrent) this.#running++;
    else await this.#waitForTurn(currentHttpRequest.get());
    try {
      return await (isInExecution() ? this.#hasTurn.with(true, hash) : hash());
    } finally {
      this.#passOn();
    }
  }

  #waitForTurn(request: HttpRequest | undefined): Promise<void> {
    this.#countWaiting(request, 1);
    return new Promise((begin) => this.#turns.push({ request, begin }));
  }

  #passOn(): void {
    const next = this.#turns.shift();
    if (next === undefined) return void this.#running--;
    this.#countWaiting(next.request, -1);
    next.begin();
  }

  #countWaiting(request: HttpRequest | undefined, by: number): void {
    if (request === undefined) return;
    const count = (this.#waiting.get(request) ?? 0) + by;
    if (count > 0) this.#waiting.set(request, count);
    else this.#waiting.delete(request);
  }
}

export function tooManyLogins(): MillraceError {
  const error = securityError('LOGIN_OVERLOADED', 'Too many passwords are being checked. Try again in a moment.', {
    hint: 'The limits are in Neos.Flow.security.cryptography.hashingLimits.',
  });
  return Object.assign(error, { retryAfter: 5 });
}
