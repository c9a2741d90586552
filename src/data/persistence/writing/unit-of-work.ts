import type { Transaction } from '../../database/index.ts';
import type { EntityState, IdentityMap } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Hydrator } from '../reading/hydrator.ts';
import { Checkpoint } from './checkpoint.ts';
import type { Plan } from './planning/plan.ts';
import { Schedule, type Intent } from './schedule.ts';

/** What one request or command has read, and what it has asked to be written. */
export class UnitOfWork {
  /** Undefined until something is to be written, which is all that a read-only request ever checks. */
  schedule: Schedule | undefined;
  /** The last commit that was asked for, until it is over. */
  committing: Promise<unknown> | undefined;
  /** What the running commit has taken from the schedule. */
  writing: Schedule | undefined;
  hasCommitted = false;
  checkpointCount = 0;
  #checkpoints: Map<Transaction, Checkpoint> | undefined;
  #allowed: Set<EntityState> | undefined;

  constructor(public identities: IdentityMap) {}

  request(state: EntityState, intent: Intent, transaction: Transaction | undefined): void {
    (this.schedule ??= new Schedule()).record(state, intent, transaction);
    this.#dropEndedCheckpoints();
    this.#checkpoints?.forEach((checkpoint) => checkpoint.note(state, transaction));
    this.#list(state);
    if (!state.row) transaction?.afterRollback(() => this.#list(state));
  }

  /** Sees to it that the entities are restored if the transaction fails, or one around it. */
  setCheckpoint(transaction: Transaction, catalog: EntityCatalog, hydrator: Hydrator): void {
    this.#dropEndedCheckpoints();
    const checkpoints = (this.#checkpoints ??= new Map());
    for (let next: Transaction | undefined = transaction; next && !checkpoints.has(next); next = next.outer) {
      const guarded = next;
      checkpoints.set(guarded, new Checkpoint(this, catalog, hydrator, guarded));
      this.checkpointCount++;
      guarded.onceUndone = () => checkpoints.get(guarded)!.restore();
    }
  }

  notePlanned({ visited }: Plan, transaction: Transaction | undefined): void {
    this.#checkpoints?.forEach((checkpoint) => checkpoint.notePlanned(visited.keys(), transaction));
  }

  callAfterCommit(callback: () => unknown): void {
    (this.schedule ??= new Schedule()).callbacks.push(callback);
  }

  intentFor(state: EntityState): Intent | undefined {
    return this.schedule?.intentFor(state) ?? this.writing?.intentFor(state);
  }

  discard(state: EntityState): void {
    this.schedule?.discard(state);
    this.identities.delete(state);
  }

  /** Forgets all that was read and asked for. Callbacks go with the changes that they wait for. */
  clear(): void {
    const callbacks = this.schedule?.states().length === 0 ? this.schedule.callbacks : [];
    this.identities = this.identities.cleared();
    this.schedule = this.#allowed = undefined;
    for (const callback of callbacks) this.callAfterCommit(callback);
  }

  allow(state: EntityState): void {
    (this.#allowed ??= new Set()).add(state);
  }

  /** Discards everything that was not allowed, and returns it. */
  discardDisallowed(): EntityState[] {
    const { schedule } = this;
    if (schedule === undefined) return [];
    const disallowed = schedule.states().filter((state) => !this.#allowed?.has(state) && !schedule.isClaimed(state));
    for (const state of disallowed) {
      schedule.discard(state);
      this.#list(state);
    }
    if (disallowed.length > 0 && schedule.states().length === 0) schedule.callbacks.length = 0;
    return disallowed;
  }

  /** Moves everything that is scheduled to `schedule`. */
  takeInto(schedule: Schedule): void {
    this.writing = schedule.append(this.schedule);
    this.schedule = undefined;
    this.hasCommitted = true;
  }

  /** Ends a commit. The new entities that it has not written can no longer be found. */
  finishWriting(schedule: Schedule): void {
    if (this.writing === schedule) this.writing = undefined;
    for (const state of schedule.states('save')) if (!state.row) this.#list(state);
  }

  /** Schedules again what a commit had taken, and is not going to write. */
  giveBack(schedule: Schedule): void {
    if (this.writing === schedule) this.writing = undefined;
    this.schedule = new Schedule().append(schedule).append(this.schedule);
    for (const state of schedule.states('save')) this.#list(state);
  }

  #dropEndedCheckpoints(): void {
    for (const transaction of this.#checkpoints?.keys() ?? []) {
      if (transaction.isOver) this.#checkpoints!.delete(transaction);
    }
  }

  /** An entity can be found by its identifier from when it is to be saved. */
  #list(state: EntityState): void {
    if (this.intentFor(state) === 'save') this.identities.restore(state);
    else if (!state.row) this.identities.delete(state);
  }
}
