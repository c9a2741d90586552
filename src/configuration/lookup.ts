import type { Dictionary } from '../common/plain-data.ts';
import type { Placeholders } from './placeholders.ts';
import { historyAt, leavesOf, originOfTree, treeAt, type Origin, type Tree } from './tree.ts';

/** Keys with dots between them or, where a key itself has dots, a list of keys. */
export type ConfigurationPath = string | readonly (string | number)[];

export interface Explanation extends Origin {
  readonly path: readonly string[];
  readonly value: unknown;
  /** The value as it is written, with its placeholders. */
  readonly source: unknown;
  /** The earlier values, the latest first. */
  readonly overridden: readonly (Origin & { readonly value: unknown })[];
}

export function keysOf(path: ConfigurationPath = ''): string[] {
  if (typeof path !== 'string') return path.map(String);
  return path === '' ? [] : path.split('.');
}

export function valueAt(root: unknown, keys: readonly string[]): unknown {
  let value = root;
  for (const key of keys) {
    if (typeof value !== 'object' || value === null || !Object.prototype.propertyIsEnumerable.call(value, key)) return;
    value = (value as Dictionary)[key];
  }
  return value;
}

export function nearestOrigin(root: Tree, keys: readonly string[]): Origin | undefined {
  let tree = root;
  for (const key of keys) {
    const child = tree.children?.get(key);
    if (!child) break;
    tree = child;
  }
  return tree === root ? undefined : originOfTree(tree);
}

export function explainTree(root: Tree, keys: readonly string[], placeholders: Placeholders): Explanation[] {
  const tree = treeAt(root, ...keys);
  if (!tree || (tree === root && tree.children!.size === 0)) return [];
  const describe = (version: Tree): Origin & { value: unknown } => ({
    ...originOfTree(version),
    value: placeholders.valueOf(version),
  });
  return [...leavesOf(tree, keys)].map(([path, leaf]) => ({
    path,
    ...describe(leaf),
    source: leaf.children ? placeholders.valueOf(leaf) : leaf.value,
    overridden: historyAt(root, path).slice(1).map(describe),
  }));
}
