import type { Row, Transaction } from '../database/index.ts';
import type { EntityModel, Relation } from './model/entity-model.ts';
import type { IdentityMapOf } from './reading/identity-map.ts';

// A constructor that returns its argument lets a subclass put a private field on any object. That is as invisible as
// a WeakMap, and costs the garbage collector far less.
// oxlint-disable-next-line typescript/no-extraneous-class
class Identity {
  constructor(object: object) {
    return object;
  }
}

class Stamp extends Identity {
  readonly #state: EntityState;

  constructor(entity: object, state: EntityState) {
    super(entity);
    this.#state = state;
  }

  static read(entity: object): EntityState | undefined {
    return #state in entity ? entity.#state : undefined;
  }
}

export type IdentityMap = IdentityMapOf<EntityState>;

/** What is known about how one entity is stored. */
export class EntityState {
  /** As last read or written. Undefined while the entity is new. */
  row: Row | undefined;
  /** What it had when it was removed. */
  formerRow: Row | undefined;
  /** The transaction in which it was read. If that is rolled back, the row may never have existed. */
  readIn: Transaction | undefined;
  /** Where the entities that its relations load are kept. */
  identities: IdentityMap | undefined;
  /** The entities that were read together with it. Their relations load together. */
  batch: readonly EntityState[] | undefined;
  /** What is stored for each relation that has been loaded, or the loading that is under way. */
  #related: Map<Relation, readonly object[] | Promise<void>> | undefined;
  #loadedIn: Map<Relation, Transaction | undefined> | undefined;

  constructor(
    readonly entity: object,
    readonly model: EntityModel,
    public identifier: string,
  ) {
    void new Stamp(entity, this);
  }

  static of(entity: object): EntityState | undefined {
    return Stamp.read(entity);
  }

  /** Undefined if the relation has not been loaded. */
  storedIn(relation: Relation): readonly object[] | undefined {
    return this.row === undefined ? [] : this.loaded(relation);
  }

  /** As `storedIn`, except that a removed entity still has what it held. */
  loaded(relation: Relation): readonly object[] | undefined {
    const stored = this.#related?.get(relation);
    return stored instanceof Promise || this.#loadedIn?.get(relation)?.isRolledBack ? undefined : stored;
  }

  loading(relation: Relation): Promise<void> | undefined {
    const stored = this.#related?.get(relation);
    return stored instanceof Promise ? stored : undefined;
  }

  /** @param transaction The one whose rollback makes it untrue. */
  remember(
    relation: Relation,
    stored: readonly object[] | Promise<void> | undefined,
    transaction?: Transaction | undefined,
  ): void {
    if (stored) (this.#related ??= new Map()).set(relation, stored);
    else this.#related?.delete(relation);
    if (transaction || this.#loadedIn) (this.#loadedIn ??= new Map()).set(relation, transaction);
  }

  /** Notes what a commit has made of the relation, and returns what takes that back. */
  revise(relation: Relation, stored: readonly object[] | undefined): () => void {
    const before = this.loaded(relation);
    const transaction = before && this.#loadedIn?.get(relation);
    this.remember(relation, stored, transaction);
    return () => this.remember(relation, before, transaction);
  }
}
