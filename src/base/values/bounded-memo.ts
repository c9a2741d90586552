/** Remembers what `create` gives for each key, and forgets the oldest keys beyond the limit. */
export function boundedMemo<T>(limit: number, create: (key: string) => T): (key: string) => T {
  const values = new Map<string, T>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) {
      values.set(key, (value = create(key)));
      if (values.size > limit) values.delete(values.keys().next().value!);
    }
    return value;
  };
}
