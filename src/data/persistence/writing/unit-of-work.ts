import { IdentityMap, type EntityState } from '../entity-state.ts';

export interface Schedule {
  readonly saved: Set<EntityState>;
  readonly removed: Set<EntityState>;
}

/** What one request or command has read, and what it has asked to be written. */
export class UnitOfWork {
  readonly identities = new IdentityMap();
  /** The commit that the next one waits for. */
  committing: Promise<unknown> | undefined;
  /** Undefined until something is to be written, which is all that a read-only request ever checks. */
  schedule: Schedule | undefined;
  #allowed: Set<EntityState> | undefined;

  save(state: EntityState): void {
    const { saved, removed } = this.#scheduled();
    removed.delete(state);
    saved.add(state);
    if (!state.row && !this.identities.get(state.model.hierarchy, state.identifier)) this.identities.add(state);
  }

  remove(state: EntityState): void {
    this.discard(state);
    if (state.row) this.#scheduled().removed.add(state);
  }

  discard(state: EntityState): void {
    this.schedule?.saved.delete(state);
    this.schedule?.removed.delete(state);
    if (!state.row) this.identities.delete(state);
  }

  allow(state: EntityState): void {
    (this.#allowed ??= new Set()).add(state);
  }

  /** Discards everything that was not allowed, and returns it. */
  discardDisallowed(): EntityState[] {
    const { saved, removed } = this.#scheduled();
    const disallowed = [...saved, ...removed].filter((state) => !this.#allowed?.has(state));
    for (const state of disallowed) this.discard(state);
    return disallowed;
  }

  /** Moves everything that is scheduled to `schedule`. */
  takeInto(schedule: Schedule): Schedule {
    for (const state of this.schedule?.saved ?? []) {
      schedule.removed.delete(state);
      schedule.saved.add(state);
    }
    for (const state of this.schedule?.removed ?? []) {
      schedule.saved.delete(state);
      schedule.removed.add(state);
    }
    this.schedule = undefined;
    return schedule;
  }

  #scheduled(): Schedule {
    return (this.schedule ??= { saved: new Set(), removed: new Set() });
  }
}
