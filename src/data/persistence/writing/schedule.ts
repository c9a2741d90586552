import type { Transaction } from '../../database/index.ts';
import type { EntityState } from '../entity-state.ts';

export type Intent = 'save' | 'remove';

interface Request {
  readonly intent: Intent;
  /** The request is void if this fails. */
  readonly transaction: Transaction | undefined;
}

/** A call of `persistAll` whose changes an earlier commit may take along, and drop if it fails. */
export interface Waiter {
  isOver: boolean;
  failure?: { readonly error: unknown };
}

/** What has been asked of the next commit. For each entity, the last request counts that is not void. */
export class Schedule {
  /** They wait for the commit. */
  readonly callbacks: (() => unknown)[] = [];
  readonly waiters: Waiter[] = [];
  readonly #requests = new Map<EntityState, Request[]>();

  record(state: EntityState, intent: Intent, transaction: Transaction | undefined): void {
    const requests = transaction && this.#requests.get(state);
    if (requests?.at(-1)!.transaction === transaction) requests?.pop();
    if (requests) requests.push({ intent, transaction });
    else this.#requests.set(state, [{ intent, transaction }]);
  }

  intentFor(state: EntityState): Intent | undefined {
    return this.#lastRequestFor(state)?.intent;
  }

  /** Whether a transaction that is still running has asked for it, and so is going to write it. */
  isClaimed(state: EntityState): boolean {
    return this.#lastRequestFor(state)?.transaction?.running !== undefined;
  }

  /** Removing an entity that has no row leaves nothing to do. */
  states(intent?: Intent): EntityState[] {
    return [...this.#requests.keys()].filter((state) => {
      const last = this.intentFor(state);
      return (last === 'save' || (last === 'remove' && state.row)) && (intent ?? last) === last;
    });
  }

  discard(state: EntityState): void {
    this.#requests.delete(state);
  }

  /** Adds what was asked after its own requests. */
  append(later: Schedule | undefined): this {
    if (later === undefined) return this;
    for (const [state, requests] of later.#requests) {
      for (const { intent, transaction } of requests) {
        if (!transaction?.failure) this.record(state, intent, transaction);
      }
    }
    for (const callback of later.callbacks) this.callbacks.push(callback);
    for (const waiter of later.waiters) if (!waiter.isOver) this.waiters.push(waiter);
    return this;
  }

  #lastRequestFor(state: EntityState): Request | undefined {
    return this.#requests.get(state)?.findLast(({ transaction }) => !transaction?.failure);
  }
}
