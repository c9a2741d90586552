import { persistenceError } from './errors.ts';
import type { RelationSource } from './relation-source.ts';

/** A relation to one entity that loads when it is awaited. Use `Ref<Author | null>` if there may be none. */
export class Ref<T extends object | null> implements PromiseLike<T> {
  #source: RelationSource | undefined;
  #value: T | undefined;
  #owner: object | undefined;

  constructor(value?: T) {
    this.#value = value;
  }

  get isLoaded(): boolean {
    return this.#source === undefined || this.#source.peek() !== undefined;
  }

  /** The entity, which must have been loaded. */
  get(): T {
    if (this.#source === undefined) return (this.#value ?? null) as T;
    const stored = this.#source.peek();
    if (stored) return (stored[0] ?? null) as T;
    throw persistenceError('ENTITY_NOT_LOADED', `${this.#source.description} is not loaded.`, {
      hint: 'Await the reference first.',
    });
  }

  set(value: T): void {
    this.#source = undefined;
    this.#value = value;
  }

  async load(): Promise<T> {
    await this.#source?.load();
    return this.get();
  }

  // oxlint-disable-next-line unicorn/no-thenable -- awaiting is how it loads
  then<A = T, B = never>(
    onLoaded?: ((value: T) => A | PromiseLike<A>) | null,
    onFailed?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this.load().then(onLoaded, onFailed);
  }

  /** `JSON.stringify`, which passes a key, calls only one `toJSON` for each value. So the entity's own is called here. */
  toJSON(): T | undefined;
  toJSON(key: string): unknown;
  toJSON(key?: string): unknown {
    const entity = this.isLoaded ? this.get() : undefined;
    const { toJSON } = (entity ?? {}) as { toJSON?: unknown };
    return key !== undefined && typeof toJSON === 'function' ? toJSON.call(entity, key) : entity;
  }

  /** @internal Stands for what is stored. */
  bind(source: RelationSource): this {
    this.#source = source;
    this.#owner = source.owner;
    return this;
  }

  /** @internal False if it has been assigned from another entity's field. */
  claimFor(owner: object): boolean {
    return (this.#owner ??= owner) === owner;
  }

  /** @internal */
  isUnchangedFor(owner: object): boolean {
    return this.#source?.owner === owner;
  }

  /** @internal Returns what makes it as it is now. */
  snapshot(): () => void {
    const source = this.#source;
    const value: T | undefined = this.#value;
    return () => void ([this.#source, this.#value] = [source, value]);
  }
}
