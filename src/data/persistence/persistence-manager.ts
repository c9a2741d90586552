import { MillraceError } from '../../base/errors/index.ts';
import { andThen, isThenable, type MaybePromise } from '../../base/async/index.ts';
import type { Class } from '../../base/values/index.ts';
import { ExecutionSlot, finishUnawaitedCalls, isInExecution } from '../../base/execution/index.ts';
import type { Database } from '../database/index.ts';
import { EntityState, type IdentityMap } from './entity-state.ts';
import { persistenceError } from './errors.ts';
import type { HiddenRelatives } from './filtering/hidden-relatives.ts';
import { WriteFilter, type WriteRules } from './filtering/write-filter.ts';
import type { EntityCatalog } from './model/entity-catalog.ts';
import type { EntityType } from './model/entity-model.ts';
import { entityTables } from './model/entity-tables.ts';
import { RelationIndex } from './model/relation-index.ts';
import { TableRules } from './model/table-rules.ts';
import { QueryFilters, type QueryFilter } from './query-filters.ts';
import { Query } from './query.ts';
import { IdentityMapOf } from './reading/identity-map.ts';
import { Reader } from './reading/reader.ts';
import { Committer, type CommitListener } from './writing/committer.ts';
import { LateChanges } from './writing/late-changes.ts';
import type { Intent } from './writing/schedule.ts';
import { UnitOfWork } from './writing/unit-of-work.ts';
import { hasUnwrittenChanges } from './writing/planning/unwritten-changes.ts';

/** Reads and writes entities of any class. Each request or command has a unit of work of its own. */
export class PersistenceManager {
  readonly #units = new ExecutionSlot<UnitOfWork>('The unit of work');
  readonly #isCommitDue = new ExecutionSlot<boolean>('The last commit');
  readonly #filters = new QueryFilters();
  readonly #relations: RelationIndex;
  readonly #reader: Reader;
  readonly #committer: Committer;
  readonly #lateChanges: LateChanges;
  readonly #hasChanges = (state: EntityState): boolean => hasUnwrittenChanges(state, this.catalog, 'both');
  readonly #createUnit = (): UnitOfWork => new UnitOfWork(new IdentityMapOf(this.#hasChanges));
  #writeFilter: WriteFilter | undefined;

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    report: (error: MillraceError) => void,
  ) {
    const identities = (): IdentityMap => (isInExecution() ? this.#unit : this.#createUnit()).identities;
    this.#relations = new RelationIndex(catalog.models);
    this.#reader = new Reader(database, catalog, this.#filters, identities);
    this.#committer = new Committer({
      database,
      catalog,
      relations: this.#relations,
      rules: new TableRules(() => entityTables(database.dialect, catalog.models)),
      loader: this.#reader.relations,
      filters: this.#filters,
      writeFilter: () => this.#writeFilter,
    });
    database.deferToCommit = (callback) => this.#deferToCommit(callback);
    this.#lateChanges = new LateChanges(database, () => this.#units.get(), report);
  }

  get #unit(): UnitOfWork {
    return this.#units.getOrCreate(this.#createUnit);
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
    return andThen(this.#reader.findByIdentifier(model, identifier), (entity) => {
      const unit = this.#units.get();
      if (!entity || unit?.intentFor(EntityState.of(entity)!) !== 'remove') return entity as T | null;
      const isSuccessor = (state: EntityState): boolean =>
        state.identifier === identifier && state.entity instanceof model.type;
      return (unit.schedule?.states('save').find(isSuccessor)?.entity ?? null) as T | null;
    });
  }

  /** @internal Whether the database has the entity, hidden or not. */
  async exists(type: Class | string, identifier: string): Promise<boolean> {
    return isIdentifier(identifier) && this.#reader.exists(this.catalog.get(type), identifier);
  }

  /** @internal The stored entities of a class that this request has read so far. */
  loadedEntities<T extends object>(type: Class<T> | string): T[] {
    const model = this.catalog.get(type);
    const states = this.#units.get()?.identities.allOf(model.hierarchy) ?? [];
    return states.filter((state) => state.row && state.entity instanceof model.type).map((state) => state.entity as T);
  }

  createQuery<T extends object>(type: Class<T> | string): Query<T> {
    return new Query(this.#reader, { model: this.catalog.get(type) });
  }

  add(entity: object): void {
    this.#request(entity, 'save');
  }

  update(entity: object): void {
    const state = this.catalog.stateOf(entity);
    if (state.row || this.#unit.intentFor(state) === 'save') return this.add(entity);
    throw persistenceError('ENTITY_NOT_ADDED', `This ${state.model.objectName} is new, so it cannot be updated.`, {
      hint: 'Use add().',
    });
  }

  remove(entity: object): void {
    this.#request(entity, 'remove');
  }

  /** Lets a GET or HEAD request write the entity, and what cascades from it. */
  allowObject(entity: object): void {
    this.#unit.allow(this.catalog.stateOf(entity));
  }

  /** Takes back `add`, `update` and `remove`, and forgets the object: the next query reads the entity afresh. */
  discard(entity: object): void {
    const state = EntityState.of(entity);
    if (state) this.#units.get()?.discard(state);
  }

  /** Forgets everything that was read, and every change that was not written. */
  clearState(): void {
    this.#units.get()?.clear();
  }

  /** Writes all changes now, in one transaction. If that fails, they are dropped. */
  async persistAll(): Promise<void> {
    await this.flush();
  }

  /** @internal `persistAll` that costs nothing when nothing is to be written. */
  flush(): MaybePromise<void> {
    const calling = finishUnawaitedCalls();
    if (calling) return calling.then(() => this.flush());
    const unit = this.#units.get();
    // A transaction that fails gives back what it has taken from the schedule.
    const mayGetBack = unit?.hasCommitted && this.database.isTurnTaken;
    if (unit && (unit.schedule || unit.committing || mayGetBack)) return this.#committer.commit(unit);
  }

  /** @internal Says that the execution ends with `flush` and `endCommitting`, or with `abandon`. */
  expectCommit(): void {
    this.#isCommitDue.set(true);
  }

  /** @internal From here on, `Database.afterCommit` has no commit to wait for. */
  endCommitting(): void {
    this.#isCommitDue.set(false);
  }

  /** @internal Whether the running commit removes the entity only as a part, which a later one may take up again. */
  mayComeBack(removed: object): boolean {
    return this.#isCommitDue.get() === true && this.#unit.intentFor(this.catalog.stateOf(removed)) !== 'remove';
  }

  /** @internal Drops all changes and callbacks, so that nothing can write them by accident. */
  abandon(): void {
    this.endCommitting();
    this.#units.get()?.schedule?.callbacks.splice(0);
    this.clearState();
  }

  /** @internal Drops the changes that `allowObject` does not cover, and returns their entities' object names. */
  discardDisallowed(): string[] | undefined {
    const unit = this.#units.get();
    return unit?.schedule && unit.discardDisallowed().map((state) => state.model.objectName);
  }

  /** @internal The object names of the entities that were read and changed, but not written. */
  unwrittenChanges(): string[] {
    const states = this.#units.get()?.identities.all() ?? [];
    // An inverse side that merely mirrors a change of the owning side has nothing to write.
    const changed = states.filter((state) => hasUnwrittenChanges(state, this.catalog, 'owning'));
    return changed.map((state) => state.model.objectName);
  }

  /**
   * Runs `work`, then writes all changes. That and every statement in between commit together. If it fails, its own
   * changes are undone, in memory too, and those from before it are still to be written.
   *
   * @example
   * await persistenceManager.transaction(() => {
   *   account.withdraw(500);
   *   accounts.update(account);
   * });
   */
  transaction<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.database.transaction(async () => {
      this.#unit.setCheckpoint(this.database.currentTransaction!, this.catalog, this.#reader.relations.hydrator);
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

  /** @internal */
  get hiddenRelatives(): HiddenRelatives {
    return this.#reader.relations.hiddenRelatives;
  }

  /** @internal Whether a filter keeps the entity from the visitor. It asks the database only if one may. */
  hides(type: Class, identifier: string): MaybePromise<boolean> {
    return andThen(this.#filters.prepare(), () => {
      if (!this.#filters.restrict(this.catalog.get(type))) return false;
      return andThen(this.lookUp(type, identifier), (entity) => entity === null);
    });
  }

  /** @internal */
  restrictWrites(rules: WriteRules): void {
    const { database, catalog } = this;
    this.#writeFilter = new WriteFilter(rules, {
      database,
      catalog,
      relations: this.#relations,
      filters: this.#filters,
    });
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

  #request(entity: object, intent: Intent): void {
    const state = this.catalog.stateOf(entity);
    this.#unit.request(state, intent, this.database.currentTransaction);
    this.#committer.noteRequest();
    this.#lateChanges.watch(state);
  }

  #deferToCommit(callback: () => unknown): boolean {
    if (!this.#isCommitDue.get()) return false;
    this.#unit.callAfterCommit(callback);
    this.#committer.noteRequest();
    return true;
  }
}

function isIdentifier(value: unknown): value is string {
  return typeof value === 'string' && !value.includes('\0');
}
