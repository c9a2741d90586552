import { callAll } from '../../../base/async/index.ts';
import { ExecutionSlot, finishUnawaitedCalls, inOwnBlock } from '../../../base/execution/index.ts';
import type { EntityState } from '../entity-state.ts';
import type { CommitContext } from './commit-context.ts';
import { CommitPlanner } from './planning/commit-planner.ts';
import { PlanWriter, type Outcome } from './plan-writer.ts';
import type { Plan } from './planning/plan.ts';
import { lazyHolderOf } from './planning/relation-field.ts';
import { Schedule, type Waiter } from './schedule.ts';
import { settle } from './settlement.ts';
import type { UnitOfWork } from './unit-of-work.ts';

export interface CommitChanges {
  readonly added: readonly object[];
  readonly updated: readonly object[];
  readonly removed: readonly object[];
}

/** Each method is awaited. If one of the first two fails, nothing is written. */
export interface CommitListener {
  /** May still change and add entities. `removed` lacks what removal will cascade to. */
  beforeCommit?(changes: CommitChanges): unknown;
  /** Runs in the transaction, after the entities were written. Write through `Database` here. */
  duringCommit?(changes: CommitChanges): unknown;
  /** What it adds or updates is written by a further commit. */
  afterCommit?(changes: CommitChanges): unknown;
}

/** What the listeners and callbacks of one commit share. */
interface Commit extends Waiter {
  hasRequests: boolean;
  /** What it has taken from the unit of work: first its own changes, and then those that came while it was planning. */
  readonly taken: Schedule[];
}

/** Listeners may answer each commit with another change. What is left after these is reported when the execution ends. */
const MAX_FURTHER_COMMITS = 8;

/** Writes a unit of work in one transaction. */
export class Committer {
  readonly listeners: CommitListener[] = [];
  readonly #current = new ExecutionSlot<Commit>('A commit');

  constructor(private readonly context: Omit<CommitContext, 'identities'>) {}

  /** Hears that something has been scheduled, which may be a listener's doing. */
  noteRequest(): void {
    const commit = this.#current.get();
    if (commit) commit.hasRequests = true;
  }

  async commit(unit: UnitOfWork, depth = 0): Promise<void> {
    if (this.#current.get()?.isOver === false) return;
    const { database } = this.context;
    const commit: Commit = { isOver: false, hasRequests: false, taken: [] };
    const schedule = new Schedule();
    unit.schedule?.waiters.push(commit);
    const committing = database.inTurn(() => this.#current.with(commit, () => this.#write(unit, schedule, commit)));
    unit.committing = committing;
    const changes = await committing.finally(() => {
      commit.isOver = true;
      if (unit.committing === committing) unit.committing = undefined;
    });
    const listeners = changes ? this.listeners.map((listener) => () => listener.afterCommit?.(changes)) : [];
    const commitFurther = (): unknown =>
      commit.hasRequests && unit.schedule && depth < MAX_FURTHER_COMMITS && this.commit(unit, depth + 1);
    await database.afterTransaction(() =>
      this.#current.with(commit, () =>
        inOwnBlock(() => callAll([...listeners, ...schedule.callbacks, finishUnawaitedCalls, commitFurther])),
      ),
    );
  }

  async #write(unit: UnitOfWork, schedule: Schedule, commit: Commit): Promise<CommitChanges | undefined> {
    const { database } = this.context;
    database.currentTransaction?.throwIfFailed();
    if (commit.failure) throw commit.failure.error;
    database.afterRollback(() => unit.giveBack(schedule));
    try {
      let plan = await this.#plan(unit, schedule, commit);
      let leaving = new Set<EntityState>();
      if (!isEmpty(plan) && this.listeners.some((listener) => listener.beforeCommit)) {
        leaving = new Set(plan.released.flatMap(({ relation, member }) => (relation.isShared ? [] : [member])));
        const changes = plan.changes.filter(({ state }) => !leaving.has(state));
        await this.#notify('beforeCommit', changesOf({ changes, removed: [...plan.removed, ...leaving] }));
        await finishUnawaitedCalls();
        plan = await this.#plan(unit, schedule, commit);
      }
      const context = { ...this.context, identities: unit.identities };
      if (isEmpty(plan)) return void settle({ ...plan, doomed: new Set(), held: [] }, context);
      return await database.atomically(async () => {
        const outcome = await new PlanWriter(context).write(plan, (next) => this.#announceSpared(next, leaving));
        const changes = changesOf(outcome);
        await this.#notify('duringCommit', changes);
        return changes;
      });
    } catch (error) {
      // A transaction that fails with it gives everything back.
      if (!database.currentTransaction?.failure) dropChanges(unit, commit, error);
      throw error;
    } finally {
      unit.finishWriting(schedule);
    }
  }

  /** Starts again after each wait, with what has been scheduled meanwhile. */
  async #plan(unit: UnitOfWork, schedule: Schedule, { taken }: Commit): Promise<Plan> {
    const { database, catalog, relations, loader } = this.context;
    for (;;) {
      database.currentTransaction?.throwIfFailed();
      if (unit.schedule) taken.push(unit.schedule);
      unit.takeInto(schedule);
      const planner = new CommitPlanner(schedule, unit.identities, catalog, relations);
      const plan = planner.plan();
      if (plan) {
        unit.notePlanned(plan, database.currentTransaction);
        return plan;
      }
      for (const { state, relation } of planner.unloaded) {
        if (state.row) await loader.stored(state, relation);
        await lazyHolderOf(state, relation)?.load();
      }
    }
  }

  /** Listeners were told that these would go, and so have not seen their changes. */
  async #announceSpared({ changes }: Outcome, leaving: ReadonlySet<EntityState>): Promise<void> {
    const spared = changes.filter(({ state }) => leaving.has(state));
    if (spared.length > 0) await this.#notify('beforeCommit', changesOf({ changes: spared, removed: [] }));
  }

  async #notify(event: 'beforeCommit' | 'duringCommit', changes: CommitChanges): Promise<void> {
    for (const listener of this.listeners) await listener[event]?.(changes);
  }
}

/**
 * Whoever else waits for the changes of a failed commit fails with it. Those that came later go into the next one,
 * unless listeners have had a part in them.
 */
function dropChanges(unit: UnitOfWork, { taken, hasRequests }: Commit, error: unknown): void {
  for (const later of hasRequests ? [] : taken.splice(1).reverse()) unit.giveBack(later);
  for (const waiter of taken.flatMap(({ waiters }) => waiters)) waiter.failure = { error };
}

function isEmpty({ changes, removed }: Plan): boolean {
  return changes.length + removed.length === 0;
}

function changesOf({ changes, removed }: Outcome): CommitChanges {
  return {
    added: changes.filter((change) => change.isNew).map((change) => change.state.entity),
    updated: changes.filter((change) => !change.isNew).map((change) => change.state.entity),
    removed: removed.map((state) => state.entity),
  };
}
