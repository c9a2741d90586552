import type { Row } from '../database/index.ts';
import type { EntityModel, Hierarchy, Relation } from './model/entity-model.ts';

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

/** What is known about how one entity is stored. */
export class EntityState {
  /** As last read or written. Undefined while the entity is new. */
  row: Row | undefined;
  /** Where the entities that its relations load are kept. */
  identities: IdentityMap | undefined;
  /** The entities that were read together with it. Their relations load together. */
  batch: readonly EntityState[] | undefined;
  /** What is stored for each relation that has been loaded, or the loading that is under way. */
  related: Map<Relation, readonly object[] | Promise<void>> | undefined;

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
    if (this.row === undefined) return [];
    const stored = this.related?.get(relation);
    return stored instanceof Promise ? undefined : stored;
  }

  remember(relation: Relation, stored: readonly object[] | Promise<void> | undefined): void {
    if (stored) (this.related ??= new Map()).set(relation, stored);
    else this.related?.delete(relation);
  }
}

/** Makes each row one object. */
export class IdentityMap {
  readonly #states = new Map<Hierarchy, Map<string, EntityState>>();
  /** The loads whose entities still lack their plain relations. */
  completing: Set<Promise<unknown>> | undefined;

  /** @param outer Is read but not added to, so that entities can be dropped together with this map. */
  constructor(private readonly outer?: IdentityMap) {}

  get(hierarchy: Hierarchy, identifier: string): EntityState | undefined {
    return this.#states.get(hierarchy)?.get(identifier) ?? this.outer?.get(hierarchy, identifier);
  }

  all(): EntityState[] {
    return [...this.#states.values()].flatMap((states) => [...states.values()]);
  }

  allOf(hierarchy: Hierarchy): Iterable<EntityState> {
    return this.#states.get(hierarchy)?.values() ?? [];
  }

  add(state: EntityState): void {
    let states = this.#states.get(state.model.hierarchy);
    if (states === undefined) this.#states.set(state.model.hierarchy, (states = new Map()));
    states.set(state.identifier, state);
    state.identities = this;
  }

  delete(state: EntityState): void {
    const states = this.#states.get(state.model.hierarchy);
    if (states?.get(state.identifier) === state) states.delete(state.identifier);
  }
}
