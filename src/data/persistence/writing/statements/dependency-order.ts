/** Each item after those that it depends on, as far as circles allow. It does not recurse, as chains may be long. */
export function inDependencyOrder<T>(items: Iterable<T>, dependenciesOf: (item: T) => readonly T[]): T[] {
  const entered = new Set<T>();
  const ordered = new Set<T>();
  const stack = [...items].reverse().map((item) => ({ item, isReady: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    if (top.isReady) ordered.add(top.item);
    if (entered.has(top.item)) continue;
    entered.add(top.item);
    stack.push({ item: top.item, isReady: true });
    for (const item of dependenciesOf(top.item)) stack.push({ item, isReady: false });
  }
  return [...ordered];
}
