import { orderedEntries } from '../common/key-order.ts';
import { isPlainObject } from '../common/plain-data.ts';
import type { Parsed } from './yaml-parser.ts';

export interface Origin {
  readonly file: string;
  /** Missing for a value that comes from code. */
  readonly line: number | undefined;
}

/** A value that knows where it was set. As in PHP, a list is a map with the keys 0, 1, 2 and so on. */
export interface Tree {
  file: string;
  line: number | undefined;
  /** A scalar's value, with its placeholders still in it. */
  readonly value: unknown;
  /** Only maps and lists have them. */
  children: Map<string, Tree> | undefined;
  isList: boolean;
  /** What stood in its place before. */
  overridden: Tree | undefined;
}

export function leaf({ file, line }: Origin, value: unknown): Tree {
  return { file, line, value, children: undefined, isList: false, overridden: undefined };
}

export function branch({ file, line }: Origin, entries?: Iterable<readonly [string, Tree]>, isList = false): Tree {
  return { file, line, value: undefined, children: new Map(entries), isList, overridden: undefined };
}

export function listOf(origin: Origin, items: readonly Tree[]): Tree {
  return branch(origin, Object.entries(items), true);
}

export function originOfTree({ file, line }: Origin): Origin {
  return { file, line };
}

export function treeFromParsed(parsed: Parsed, file: string): Tree {
  const [line, content, keys] = parsed;
  if (typeof content !== 'object' || content === null) return leaf({ file, line }, content);
  const tree = branch({ file, line }, undefined, keys === undefined);
  for (let index = 0; index < content.length; index++) {
    tree.children!.set(keys?.[index] ?? String(index), treeFromParsed(content[index]!, file));
  }
  return tree;
}

export function treeFromValue(value: unknown, origin: Origin): Tree {
  if (!isPlainObject(value) && !Array.isArray(value)) return leaf(origin, value);
  const entries = orderedEntries<unknown>(value).filter(([, item]) => item !== undefined);
  const children = entries.map(([key, item]) => [key, treeFromValue(item, origin)] as const);
  return branch(origin, children, Array.isArray(value));
}

export function copyOf(tree: Tree, mapText: (text: string) => string = (text) => text): Tree {
  const { value, children } = tree;
  return {
    ...tree,
    value: typeof value === 'string' ? mapText(value) : value,
    children: children && new Map([...children].map(([key, child]) => [key, copyOf(child, mapText)])),
  };
}

export function treeAt(tree: Tree | undefined, ...path: readonly string[]): Tree | undefined {
  return path.reduce((parent, key) => parent?.children?.get(key), tree);
}

/**
 * Merges maps by key and lists by index. Anything else, an empty map or list too, replaces what was there.
 * It changes `base` and takes over the nodes of `override`, so that the cost depends on `override` alone.
 */
export function mergeInto(base: Tree, override: Tree): Tree {
  for (const [key, child] of override.children!) {
    const existing = base.children!.get(key);
    if (existing?.children && child.children?.size) {
      mergeInto(existing, child);
    } else {
      if (existing) child.overridden = chain(child.overridden, existing);
      base.children!.set(key, child);
    }
  }
  base.file = override.file;
  base.line = override.line;
  base.isList ||= override.isList;
  return base;
}

function chain(newer: Tree | undefined, older: Tree): Tree {
  return newer ? { ...newer, overridden: chain(newer.overridden, older) } : older;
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
