import type { Row, Transaction } from '../../database/index.ts';
import type { Hierarchy } from '../model/entity-model.ts';
import { WeakStates, type Keyed } from './weak-states.ts';

/** What the map needs of an entity's state. */
interface Identified<State extends Identified<State>> extends Keyed {
  readonly row: Row | undefined;
  readIn: Transaction | undefined;
  identities: IdentityMapOf<State> | undefined;
}

/** What only `for await` needs. */
interface Iterating<State extends Identified<State>> {
  readonly weak: WeakStates<State>;
  /** For each running loop, what its batch has come upon. */
  readonly batches: Map<IdentityMapOf<State>, Set<State>>;
  /** Those that were met twice, as a row of the loop is if another row refers to it. */
  readonly metAgain: WeakSet<State>;
  /** Kept until they are written: they are shared by several rows, and a later batch must find their changes. */
  readonly changed: Set<State>;
  readonly writes: Map<Hierarchy, number>;
}

interface Store<State extends Identified<State>> {
  readonly states: Map<Hierarchy, Map<string, State>>;
  readonly hasChanges: (state: State) => boolean;
  completing?: Set<Promise<unknown>> | undefined;
  iterating?: Iterating<State>;
}

/** Makes each row one object. A `for await` reads through a view of it, which keeps only what is still in use. */
export class IdentityMapOf<State extends Identified<State>> {
  readonly #store: Store<State>;
  readonly #isView: boolean;

  constructor(hasChanges: (state: State) => boolean, viewed?: IdentityMapOf<State>) {
    this.#store = viewed ? viewed.#store : { states: new Map(), hasChanges };
    this.#isView = viewed !== undefined;
  }

  /** The loads whose entities still lack their plain relations. */
  get completing(): Set<Promise<unknown>> | undefined {
    return this.#store.completing;
  }

  set completing(loads: Set<Promise<unknown>> | undefined) {
    this.#store.completing = loads;
  }

  get(hierarchy: Hierarchy, identifier: string): State | undefined {
    const { states, iterating } = this.#store;
    const state = states.get(hierarchy)?.get(identifier) ?? iterating?.weak.get(hierarchy, identifier);
    return state?.readIn?.isRolledBack ? undefined : state;
  }

  /** As `get`, for an entity that is handed to the application, and so is kept like one that was read afresh. */
  read(hierarchy: Hierarchy, identifier: string): State | undefined {
    const state = this.get(hierarchy, identifier);
    const { iterating } = this.#store;
    if (state === undefined || iterating === undefined || !state.identities!.#isView) return state;
    iterating.metAgain.add(state);
    if (!this.#isView) this.add(state);
    else iterating.batches.get((state.identities = this))?.add(state);
    return state;
  }

  all(): State[] {
    const kept = [...this.#store.states.values()].flatMap((states) => [...states.values()]);
    return this.#current([...kept, ...this.#inUse()]);
  }

  /** With what loops have let go of but is still there. Each of the two kinds is left out if there are too many of it. */
  allUpTo(limit: number): State[] {
    const { states, iterating } = this.#store;
    const count = [...states.values()].reduce((sum, some) => sum + some.size, 0);
    const weak = iterating && iterating.weak.size <= limit ? iterating.weak.all() : [];
    return this.#current([...(count <= limit ? this.all() : []), ...weak]);
  }

  allOf(hierarchy: Hierarchy): State[] {
    const inUse = this.#inUse().filter((state) => state.model.hierarchy === hierarchy);
    return this.#current([...(this.#store.states.get(hierarchy)?.values() ?? []), ...inUse]);
  }

  add(state: State): void {
    const { states, iterating } = this.#store;
    const { hierarchy } = state.model;
    state.identities = this;
    if (this.#isView) {
      states.get(hierarchy)?.delete(state.identifier);
      iterating!.weak.add(state);
      iterating!.batches.get(this)?.add(state);
      return;
    }
    if (!states.has(hierarchy)) states.set(hierarchy, new Map());
    states.get(hierarchy)!.set(state.identifier, state);
  }

  /** Takes back an entity that was forgotten, unless its row has been read again. */
  restore(state: State): void {
    const isOwn = state.identities !== undefined && state.identities.#store === this.#store;
    if ((state.row && !isOwn) || this.get(state.model.hierarchy, state.identifier)) return;
    if (state.readIn?.isRolledBack) state.readIn = undefined;
    this.add(state);
  }

  delete(state: State): void {
    const { iterating } = this.#store;
    const states = this.#store.states.get(state.model.hierarchy);
    if (states?.get(state.identifier) === state) states.delete(state.identifier);
    iterating?.weak.delete(state);
    iterating?.changed.delete(state);
  }

  /** The map to go on with when all is to be forgotten. A running loop still needs what it has at hand, if unchanged. */
  cleared(): IdentityMapOf<State> {
    const { iterating, hasChanges } = this.#store;
    const [view] = iterating?.batches.keys() ?? [];
    if (view === undefined) return new IdentityMapOf(hasChanges);
    for (const state of this.all()) {
      if (state.row === undefined || hasChanges(state)) this.delete(state);
      else if (!state.identities!.#isView) view.add(state);
    }
    return this;
  }

  noteWritten(state: State): void {
    const { iterating } = this.#store;
    iterating?.changed.delete(state);
    iterating?.writes.set(state.model.hierarchy, this.writesTo(state.model.hierarchy) + 1);
  }

  /** Counted from the first loop on. */
  writesTo(hierarchy: Hierarchy): number {
    return this.#store.iterating?.writes.get(hierarchy) ?? 0;
  }

  /** Returns the view. */
  beginIteration(): IdentityMapOf<State> {
    const view = new IdentityMapOf(this.#store.hasChanges, this);
    this.#store.iterating ??= {
      weak: new WeakStates(),
      batches: new Map(),
      metAgain: new WeakSet(),
      changed: new Set(),
      writes: new Map(),
    };
    this.#store.iterating.batches.set(view, new Set());
    return view;
  }

  /** Lets go of the batch, except for changed entities that a relation has led to. */
  endBatch(given: readonly State[]): void {
    const { iterating, hasChanges } = this.#store;
    const batch = iterating!.batches.get(this)!;
    for (const state of given) if (!iterating!.metAgain.has(state)) batch.delete(state);
    for (const state of batch) if (hasChanges(state)) iterating!.changed.add(state);
    batch.clear();
  }

  endIteration(): void {
    this.endBatch([]);
    this.#store.iterating!.batches.delete(this);
  }

  /** Listing all that are weakly held would keep the garbage collector from ever taking them. */
  #inUse(): State[] {
    const { iterating } = this.#store;
    return iterating ? [iterating.changed, ...iterating.batches.values()].flatMap((states) => [...states]) : [];
  }

  #current(states: readonly State[]): State[] {
    const distinct = this.#store.iterating ? [...new Set(states)] : states;
    return distinct.filter((state) => this.get(state.model.hierarchy, state.identifier) === state);
  }
}
