import { isPlainObject, orderedEntries } from '../../base/values/index.ts';
import { isPacked, isPackedList, mapEntries, type Packed, type Parsed } from './parsed.ts';

export interface Origin {
  readonly file: string;
  /** Missing for a value that comes from code. */
  readonly line: number | undefined;
}

/** A value that knows where it was set. As in PHP, a list is a map with the keys 0, 1, 2 and so on. */
export class Tree {
  file: string;
  line: number | undefined;
  /** What stood in its place before. */
  overridden: Tree | undefined;
  #content: Packed | Map<string, Tree> | undefined;

  /** @param value A scalar's value, with its placeholders still in it. */
  constructor(
    { file, line }: Origin,
    readonly value: unknown,
    content: Packed | Map<string, Tree> | undefined,
    public isList: boolean,
  ) {
    this.file = file;
    this.line = line;
    this.#content = content;
  }

  /** The entries as they were parsed, until `children` is first asked for. For most maps it never is. */
  get packed(): Packed | undefined {
    return this.#content instanceof Map ? undefined : this.#content;
  }

  /** Only maps and lists have them. */
  get children(): Map<string, Tree> | undefined {
    const { packed, file } = this;
    if (packed)
      this.#content = new Map(mapEntries(packed, (key, line, value) => [key, treeFromParsed(value, { file, line })]));
    return this.#content as Map<string, Tree> | undefined;
  }
}

export function leaf(origin: Origin, value: unknown): Tree {
  return new Tree(origin, value, undefined, false);
}

export function branch(origin: Origin, entries?: Iterable<readonly [string, Tree]>, isList = false): Tree {
  return new Tree(origin, undefined, new Map(entries), isList);
}

export function listOf(origin: Origin, items: readonly Tree[]): Tree {
  return branch(origin, Object.entries(items), true);
}

export function originOfTree({ file, line }: Origin): Origin {
  return { file, line };
}

export function treeFromParsed(parsed: Parsed, origin: Origin): Tree {
  return isPacked(parsed) ? new Tree(origin, undefined, parsed, isPackedList(parsed)) : leaf(origin, parsed);
}

export function treeFromValue(value: unknown, origin: Origin): Tree {
  if (!isPlainObject(value) && !Array.isArray(value)) return leaf(origin, value);
  const entries = orderedEntries<unknown>(value).filter(([, item]) => item !== undefined);
  const children = entries.map(([key, item]) => [key, treeFromValue(item, origin)] as const);
  return branch(origin, children, Array.isArray(value));
}

export function copyOf(tree: Tree, mapText: (text: string) => string = (text) => text): Tree {
  const { value, children, overridden } = tree;
  const copiedChildren = children && new Map([...children].map(([key, child]) => [key, copyOf(child, mapText)]));
  const copy = new Tree(tree, typeof value === 'string' ? mapText(value) : value, copiedChildren, tree.isList);
  copy.overridden = overridden && copyOf(overridden);
  return copy;
}

export function treeAt(tree: Tree | undefined, ...path: readonly string[]): Tree | undefined {
  return path.reduce((parent, key) => parent?.children?.get(key), tree);
}

/**
 * Merges maps by key and lists by index. Anything else, an empty map or list too, replaces what was there.
 * It changes `base` and takes over the nodes of `override`, so that the cost depends on `override` alone.
 */
export function mergeInto(base: Tree, override: Tree): Tree {
  const children = base.children!;
  for (const [key, child] of override.children!) {
    const existing = children.get(key);
    if (existing?.children?.size && child.children?.size) {
      mergeInto(existing, child);
    } else {
      if (existing) oldestOf(child).overridden = existing;
      children.set(key, child);
    }
  }
  base.file = override.file;
  base.line = override.line;
  base.isList ||= override.isList;
  return base;
}

function oldestOf(tree: Tree): Tree {
  return tree.overridden ? oldestOf(tree.overridden) : tree;
}

/** Adds the items of `addition` at the end of `base`. Entries with a name replace those of that name. */
export function appendTo(base: Tree, addition: Tree): Tree {
  for (const [key, child] of addition.children!) {
    base.children!.set(/^-?\d+$/.test(key) ? String(base.children!.size) : key, child);
  }
  base.isList = true;
  return base;
}

/** Everything that was ever set at a path, the latest first. */
export function historyAt(tree: Tree | undefined, path: readonly string[]): Tree[] {
  const history: Tree[] = [];
  for (let version = tree; version; version = version.overridden) {
    history.push(...(path.length === 0 ? [version] : historyAt(version.children?.get(path[0]!), path.slice(1))));
  }
  return history;
}

/** The scalars and empty maps in a tree, each with its path. */
export function* leavesOf(tree: Tree, path: readonly string[] = []): Generator<[readonly string[], Tree]> {
  if (!tree.children?.size) yield [path, tree];
  else for (const [key, child] of tree.children) yield* leavesOf(child, [...path, key]);
}
