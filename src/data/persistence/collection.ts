import { persistenceError } from './errors.ts';
import type { RelationSource } from './relation-source.ts';

export interface CollectionChanges<T = object> {
  readonly added: readonly T[];
  readonly removed: readonly T[];
}

/** The entities of a relation, each at most once. Await it to read them; changing it loads nothing. */
export class Collection<T extends object> implements PromiseLike<T[]>, Iterable<T> {
  #source: RelationSource<T> | undefined;
  /** With a source, what was added to its entities. Without one, everything. */
  #added: Set<T> | undefined;
  #removed: Set<T> | undefined;
  #owner: object | undefined;

  constructor(_owner: object, items?: Iterable<T>) {
    if (items) this.#added = new Set(items);
  }

  get isLoaded(): boolean {
    return this.#source === undefined || this.#source.peek() !== undefined;
  }

  add(...items: T[]): void {
    for (const item of items) {
      this.#removed?.delete(item);
      (this.#added ??= new Set()).add(item);
    }
  }

  remove(...items: T[]): void {
    for (const item of items) {
      this.#added?.delete(item);
      if (this.#source) (this.#removed ??= new Set()).add(item);
    }
  }

  /** Replaces all entities. */
  set(items: Iterable<T>): void {
    this.#added = new Set(items);
    this.#source = this.#removed = undefined;
  }

  clear(): void {
    this.set([]);
  }

  async load(): Promise<T[]> {
    await this.#source?.load();
    return this.toArray();
  }

  /** The entities, which must have been loaded. */
  toArray(): T[] {
    const stored = this.#source ? this.#source.peek() : [];
    if (stored === undefined) {
      throw persistenceError('ENTITY_NOT_LOADED', `${this.#source!.description} is not loaded.`, {
        hint: 'Await the collection first.',
      });
    }
    const kept = stored.filter((item) => !this.#removed?.has(item));
    return this.#added ? [...new Set([...kept, ...this.#added])] : kept;
  }

  [Symbol.iterator](): Iterator<T> {
    return this.toArray()[Symbol.iterator]();
  }

  // oxlint-disable-next-line unicorn/no-thenable -- awaiting is how it loads
  then<A = T[], B = never>(
    onLoaded?: ((items: T[]) => A | PromiseLike<A>) | null,
    onFailed?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.load().then(onLoaded, onFailed);
  }

  toJSON(): T[] | undefined {
    return this.isLoaded ? this.toArray() : undefined;
  }

  /** @internal Stands for what is stored. */
  bind(source: RelationSource<T>): this {
    this.#source = source;
    this.#owner = source.owner;
    return this;
  }

  /** @internal False if it has been assigned from another entity's field. */
  claimFor(owner: object): boolean {
    return (this.#owner ??= owner) === owner;
  }

  /** @internal The changes to what `owner` has stored, or undefined if the content does not build on that. */
  changesFor(owner: object): CollectionChanges<T> | undefined {
    if (this.#source?.owner !== owner) return undefined;
    return { added: [...(this.#added ?? [])], removed: [...(this.#removed ?? [])] };
  }

  /** @internal Forgets the changes that have been written, but none that came since. Returns what brings them back. */
  settle({ added, removed }: CollectionChanges<T>): () => void {
    if (this.#source === undefined) return () => {};
    const settledAdded = added.filter((item) => this.#added?.delete(item));
    const settledRemoved = removed.filter((item) => this.#removed?.delete(item));
    return () => {
      if (this.#source === undefined) return;
      for (const item of settledAdded) if (!this.#removed?.has(item)) this.add(item);
      for (const item of settledRemoved) if (!this.#added?.has(item)) this.remove(item);
    };
  }

  /** @internal Returns what makes it as it is now. */
  snapshot(): () => void {
    const source = this.#source;
    const added = this.#added && new Set(this.#added);
    const removed = this.#removed && new Set(this.#removed);
    return () => void ([this.#source, this.#added, this.#removed] = [source, added, removed]);
  }
}
