import { ExecutionSlot } from '../../../base/execution/index.ts';
import type { Database } from '../../database/index.ts';
import type { EntityState } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { QueryFilters } from '../query-filters.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';
import { CommitPlanner, type Plan } from './commit-planner.ts';
import { Remover } from './remover.ts';
import { Saver } from './saver.ts';
import type { Schedule, UnitOfWork } from './unit-of-work.ts';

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
  afterCommit?(changes: CommitChanges): unknown;
}

/** Writes a unit of work in one transaction. */
export class Committer {
  readonly listeners: CommitListener[] = [];
  readonly #isCommitting = new ExecutionSlot<boolean>('A commit');
  readonly #saver: Saver;
  readonly #remover: Remover;

  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly loader: RelationLoader,
    private readonly filters: QueryFilters,
  ) {
    this.#saver = new Saver(database, catalog, loader);
    this.#remover = new Remover(database, catalog, loader);
  }

  async commit(unit: UnitOfWork): Promise<void> {
    if (this.#isCommitting.get()) return;
    const run = (): Promise<CommitChanges | undefined> => this.#isCommitting.with(true, () => this.#commit(unit));
    // Commits of one request take turns, but a transaction must not wait for one that waits for its locks.
    const committing = unit.committing && !this.database.inTransaction ? unit.committing.then(run, run) : run();
    unit.committing = committing;
    const changes = await committing.finally(() => {
      if (unit.committing === committing) unit.committing = undefined;
    });
    if (changes) await this.database.afterCommit(() => this.#notify('afterCommit', changes));
  }

  async #commit(unit: UnitOfWork): Promise<CommitChanges | undefined> {
    const schedule = unit.takeInto({ saved: new Set(), removed: new Set() });
    try {
      let plan = await this.#plan(schedule, unit);
      if (plan.changes.length + plan.removed.length === 0) return undefined;
      if (this.listeners.some((listener) => listener.beforeCommit)) {
        await this.#notify('beforeCommit', changesOf(plan, plan.removed));
        plan = await this.#plan(unit.takeInto(schedule), unit);
      }
      return await this.database.atomically(async () => {
        const leaves = await this.#remover.removeLeaves(plan, unit.identities);
        await this.#saver.save(plan.changes, unit.identities);
        // What a filter hides must be removed too.
        const removed = await this.filters.suspendedFor(() => this.#remover.remove(plan, unit.identities));
        const changes = changesOf(plan, [...leaves, ...removed]);
        await this.#notify('duringCommit', changes);
        return changes;
      });
    } catch (error) {
      for (const state of schedule.saved) unit.discard(state);
      throw error;
    }
  }

  #plan(schedule: Schedule, { identities }: UnitOfWork): Promise<Plan> {
    return new CommitPlanner(schedule, identities, this.catalog, this.loader).plan();
  }

  async #notify(event: keyof CommitListener, changes: CommitChanges): Promise<void> {
    for (const listener of this.listeners) await listener[event]?.(changes);
  }
}

function changesOf({ changes }: Plan, removed: readonly EntityState[]): CommitChanges {
  return {
    added: changes.filter((change) => change.isNew).map((change) => change.state.entity),
    updated: changes.filter((change) => !change.isNew).map((change) => change.state.entity),
    removed: removed.map((state) => state.entity),
  };
}
