import type { Hierarchy } from '../model/entity-model.ts';

export interface Keyed {
  readonly model: { readonly hierarchy: Hierarchy };
  readonly identifier: string;
}

class Entry<State extends Keyed> extends WeakRef<State> {
  constructor(
    state: State,
    readonly identifier: string,
    readonly entries: Map<string, Entry<State>>,
  ) {
    super(state);
  }
}

/** Finds entities for as long as something else holds them. */
export class WeakStates<State extends Keyed> {
  readonly #entries = new Map<Hierarchy, Map<string, Entry<State>>>();
  readonly #collected = new FinalizationRegistry<Entry<State>>((entry) => {
    if (entry.entries.get(entry.identifier) === entry) entry.entries.delete(entry.identifier);
  });

  /** Counts some that are gone, too. */
  get size(): number {
    return [...this.#entries.values()].reduce((sum, entries) => sum + entries.size, 0);
  }

  all(): State[] {
    return [...this.#entries.values()].flatMap((entries) =>
      [...entries.values()].flatMap((entry) => entry.deref() ?? []),
    );
  }

  get(hierarchy: Hierarchy, identifier: string): State | undefined {
    return this.#entries.get(hierarchy)?.get(identifier)?.deref();
  }

  add(state: State): void {
    let entries = this.#entries.get(state.model.hierarchy);
    if (entries === undefined) this.#entries.set(state.model.hierarchy, (entries = new Map()));
    const entry = new Entry(state, state.identifier, entries);
    entries.set(state.identifier, entry);
    this.#collected.register(state, entry);
  }

  delete(state: State): void {
    const { model, identifier } = state;
    if (this.get(model.hierarchy, identifier) === state) this.#entries.get(model.hierarchy)!.delete(identifier);
  }
}
