/** A cache that forgets its oldest entry when it is full. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  constructor(private readonly capacity: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.capacity && !this.has(key)) this.delete(this.keys().next().value as Key);
    return super.set(key, value);
  }
}

/** Remembers what `create` gives for each key, and forgets the oldest keys beyond the capacity. */
export function boundedMemo<T>(capacity: number, create: (key: string) => T): (key: string) => T {
  const values = new BoundedMap<string, T>(capacity);
  return (key) => {
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = create(key)));
    return value;
  };
}
