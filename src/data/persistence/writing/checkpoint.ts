import { hasErrorCode } from '../../../base/errors/index.ts';
import type { Transaction } from '../../database/index.ts';
import type { EntityState, IdentityMap } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Hydrator } from '../reading/hydrator.ts';
import { KnownMembers } from './planning/known-members.ts';
import { snapshotOf } from './snapshot.ts';
import type { Schedule } from './schedule.ts';
import { hasUnwrittenChanges } from './planning/unwritten-changes.ts';

/** With more than these in memory, a loop of transactions would spend its time on snapshots. */
const MAX_SNAPSHOTS = 1000;
/** So many transactions of an execution are no loop yet. */
const UNLIMITED_CHECKPOINTS = 10;

/** What a checkpoint needs of its unit of work. */
interface Unit {
  readonly identities: IdentityMap;
  readonly schedule: Schedule | undefined;
  readonly checkpointCount: number;
}

/**
 * The entities in memory as a transaction found them. An assignment does not tell who made it, so only those are
 * restored that the transaction would have written and that nobody beside it has asked to save.
 */
export class Checkpoint {
  readonly #snapshots = new Map<EntityState, () => void>();
  readonly #own: Set<EntityState>;
  readonly #foreign = new Set<EntityState>();

  constructor(
    private readonly unit: Unit,
    private readonly catalog: EntityCatalog,
    private readonly hydrator: Hydrator,
    private readonly transaction: Transaction,
  ) {
    const { identities, schedule, checkpointCount } = unit;
    this.#own = this.#reachedFrom(schedule?.states() ?? []);
    const others = identities.allUpTo(checkpointCount < UNLIMITED_CHECKPOINTS ? Infinity : MAX_SNAPSHOTS);
    for (const state of new Set([...this.#own, ...others])) this.#snapshots.set(state, snapshotOf(state));
  }

  /** Hears of each `add`, `update` and `remove`. */
  note(state: EntityState, transaction: Transaction | undefined): void {
    (transaction?.isWithin(this.transaction) ? this.#own : this.#foreign).add(state);
  }

  /** Hears what a commit has looked at. It may have changed those, and nothing need lead to them by the end. */
  notePlanned(states: Iterable<EntityState>, transaction: Transaction | undefined): void {
    if (transaction?.isWithin(this.transaction)) for (const state of states) this.#own.add(state);
  }

  /** Called when all else has been undone. */
  restore(): void {
    const { identities, schedule } = this.unit;
    const foreign = this.#reachedFrom(this.#foreign);
    const restored = new Set([...this.#reachedFrom(this.#own)].filter((state) => !foreign.has(state)));
    for (const state of restored) {
      if (state.row && state.readIn?.isWithin(this.transaction)) this.hydrator.reset(state);
      else this.#snapshots.get(state)?.();
    }
    const pending = this.#reachedFrom(schedule?.states() ?? []);
    // Whoever tries again after a collision must see what the other side has written.
    const { error } = this.transaction.failure!;
    const hasCollided = hasErrorCode(error, 'ENTITY_STALE') || hasErrorCode(error, 'DATABASE_CONFLICT');
    for (const state of new Set([...identities.all(), ...this.#snapshots.keys(), ...restored])) {
      if (pending.has(state)) continue;
      const isAsBefore = restored.has(state) && this.#snapshots.has(state);
      if (hasCollided || (!isAsBefore && hasUnwrittenChanges(state, this.catalog, 'both'))) identities.delete(state);
    }
  }

  #reachedFrom(roots: Iterable<EntityState>): Set<EntityState> {
    return new KnownMembers(this.unit.identities).reachedFrom(roots, (entity) => this.catalog.stateOf(entity));
  }
}
