import { MillraceError } from '../../base/errors/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../base/async/index.ts';
import type { Class } from '../../base/values/index.ts';
import { ExecutionSlot, isInExecution } from '../../base/execution/index.ts';
import type { Database } from '../database/index.ts';
import { EntityState, type IdentityMap } from './entity-state.ts';
import { persistenceError } from './errors.ts';
import type { EntityCatalog } from './model/entity-catalog.ts';
import type { EntityType } from './model/entity-model.ts';
import { QueryFilters, type QueryFilter } from './query-filters.ts';
import { Query } from './query.ts';
import { Reader } from './reading/reader.ts';
import { Committer, type CommitListener } from './writing/committer.ts';
import { LateChanges } from './writing/late-changes.ts';
import { UnitOfWork } from './writing/unit-of-work.ts';
import { hasUnwrittenChanges } from './writing/unwritten-changes.ts';

/** Reads and writes entities of any class. Each request or command has a unit of work of its own. */
export class PersistenceManager {
  readonly #units = new ExecutionSlot<UnitOfWork>('The unit of work');
  readonly #filters = new QueryFilters();
  readonly #reader: Reader;
  readonly #committer: Committer;
  readonly #lateChanges: LateChanges;

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    report: (error: MillraceError) => void,
  ) {
    const identities = (): IdentityMap => (isInExecution() ? this.#unit : new UnitOfWork()).identities;
    this.#reader = new Reader(database, catalog, this.#filters, identities);
    this.#committer = new Committer(database, catalog, this.#reader.relations, this.#filters);
    this.#lateChanges = new LateChanges(database, () => this.#units.get(), report);
  }

  get #unit(): UnitOfWork {
    return this.#units.getOrCreate(createUnit);
  }

  /** Takes an object, a class or an object name. */
  isEntity(subject: unknown): boolean {
    return this.catalog.find(subject) !== undefined;
  }

  /** @internal */
  entityType(subject: unknown): EntityType | undefined {
    return this.catalog.find(subject);
  }

  /** @internal Whether it was this application that read the entity, or gave it its identifier. */
  manages(entity: object): boolean {
    const model = EntityState.of(entity)?.model;
    return model !== undefined && model === this.catalog.find(entity);
  }

  /** A new entity has one too. Undefined for anything that is no entity. */
  identifierOf(object: unknown): string | undefined {
    if (typeof object !== 'object' || object === null) return undefined;
    const state = EntityState.of(object);
    if (state?.row) return state.identifier;
    return this.isEntity(object) ? this.catalog.stateOf(object).identifier : undefined;
  }

  /** Whether the entity is not in the database. */
  isNew(entity: object): boolean {
    return EntityState.of(entity)?.row === undefined;
  }

  async findByIdentifier<T extends object>(type: Class<T> | string, identifier: string): Promise<T | null> {
    return this.lookUp(type, identifier);
  }

  /** @internal `findByIdentifier` without a promise where nothing has to be waited for. */
  lookUp<T extends object>(type: Class<T> | string, identifier: string): MaybePromise<T | null> {
    const model = this.catalog.get(type);
    if (!isIdentifier(identifier)) return null;
    return andThen(this.#reader.findByIdentifier(model, identifier), (entity) =>
      entity && this.#units.get()?.schedule?.removed.has(EntityState.of(entity)!) ? null : (entity as T | null),
    );
  }

  /** @internal Whether the database has the entity, hidden or not. */
  async exists(type: Class | string, identifier: string): Promise<boolean> {
    return isIdentifier(identifier) && this.#reader.exists(this.catalog.get(type), identifier);
  }

  /** @internal The stored entities of a class that this request has read so far. */
  loadedEntities<T extends object>(type: Class<T> | string): T[] {
    const model = this.catalog.get(type);
    const states = [...(this.#units.get()?.identities.allOf(model.hierarchy) ?? [])];
    return states.filter((state) => state.row && state.entity instanceof model.type).map((state) => state.entity as T);
  }

  createQuery<T extends object>(type: Class<T> | string): Query<T> {
    return new Query(this.#reader, { model: this.catalog.get(type) });
  }

  add(entity: object): void {
    const state = this.catalog.stateOf(entity);
    this.#unit.save(state);
    this.#lateChanges.watch(state);
  }

  update(entity: object): void {
    const state = this.catalog.stateOf(entity);
    if (state.row || this.#unit.schedule?.saved.has(state)) return this.add(entity);
    throw persistenceError('ENTITY_NOT_ADDED', `This ${state.model.objectName} is new, so it cannot be updated.`, {
      hint: 'Use add().',
    });
  }

  remove(entity: object): void {
    const state = this.catalog.stateOf(entity);
    this.#unit.remove(state);
    this.#lateChanges.watch(state);
  }

  /** Lets a GET or HEAD request write the entity, and what cascades from it. */
  allowObject(entity: object): void {
    this.#unit.allow(this.catalog.stateOf(entity));
  }

  /** Takes back `add`, `update` and `remove`, and forgets the object: the next query reads the entity afresh. */
  discard(entity: object): void {
    const state = EntityState.of(entity);
    if (state === undefined) return;
    this.#units.get()?.discard(state);
    this.#units.get()?.identities.delete(state);
  }

  /** Forgets everything that was read, and every change that was not written. */
  clearState(): void {
    if (this.#units.get()) this.#units.set(undefined);
  }

  /** Writes all changes now, in one transaction. If that fails, they are dropped. */
  async persistAll(): Promise<void> {
    await this.flush();
  }

  /** @internal `persistAll` that costs nothing when nothing is to be written. */
  flush(): MaybePromise<void> {
    const unit = this.#units.get();
    if (unit?.schedule || unit?.committing) return this.#committer.commit(unit);
  }

  /** @internal Drops the changes that `allowObject` does not cover, and returns their entities' object names. */
  discardDisallowed(): string[] | undefined {
    const unit = this.#units.get();
    return unit?.schedule && unit.discardDisallowed().map((state) => state.model.objectName);
  }

  /** @internal The object names of the entities that were read and changed, but not written. */
  unwrittenChanges(): string[] {
    const states = this.#units.get()?.identities.all() ?? [];
    return states.filter((state) => hasUnwrittenChanges(state, this.catalog)).map((state) => state.model.objectName);
  }

  /** Runs `work`, then writes all changes. That and every statement in between commit together or not at all. */
  transaction<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.database.transaction(async () => {
      this.database.afterRollback(() => this.clearState());
      const result = await work();
      await this.flush();
      return result;
    });
  }

  addCommitListener(listener: CommitListener): void {
    this.#committer.listeners.push(listener);
  }

  /** @internal */
  get hasQueryFilters(): boolean {
    return !this.#filters.isEmpty;
  }

  addQueryFilter(filter: QueryFilter): void {
    this.#filters.add(filter);
  }

  /** Work that runs beside the block stays filtered. A `QueryResult` or `Collection` that it returns is read in it. */
  withoutQueryFilters<T>(block: () => PromiseLike<T>): Promise<T>;
  withoutQueryFilters<T>(block: () => T): T;
  withoutQueryFilters(block: () => unknown): unknown {
    return this.#filters.suspendedFor(() => {
      const result = block();
      return isThenable(result) ? result.then((value) => value) : result;
    });
  }
}

function createUnit(): UnitOfWork {
  return new UnitOfWork();
}

function isIdentifier(value: unknown): value is string {
  return typeof value === 'string' && !value.includes('\0');
}
