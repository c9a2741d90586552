import { readProperty } from '../../base/values/index.ts';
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
  return keys.reduce((value, key) => readProperty(value, key, 'own'), root);
}

/** The keys as the files spell them, for as far as the tree has them. */
function writtenKeys(root: Tree, keys: readonly string[], placeholders: Placeholders): string[] {
  const written: string[] = [];
  let children = root.children;
  for (const key of keys) {
    const spelling = children?.has(key)
      ? key
      : [...(children?.keys() ?? [])].findLast((candidate) => placeholders.fillKey(candidate) === key);
    if (spelling === undefined) break;
    written.push(spelling);
    children = children!.get(spelling)!.children;
  }
  return written;
}

export function nearestOrigin(root: Tree, keys: readonly string[], placeholders: Placeholders): Origin | undefined {
  const written = writtenKeys(root, keys, placeholders);
  return written.length === 0 ? undefined : originOfTree(treeAt(root, ...written)!);
}

export function explainTree(root: Tree, keys: readonly string[], placeholders: Placeholders): Explanation[] {
  const written = writtenKeys(root, keys, placeholders);
  const tree = written.length === keys.length ? treeAt(root, ...written) : undefined;
  if (!tree || (tree === root && tree.children!.size === 0)) return [];
  const describe = (version: Tree): Origin & { value: unknown } => ({
    ...originOfTree(version),
    value: placeholders.valueOf(version),
  });
  return [...leavesOf(tree, written)].map(([path, leaf]) => ({
    path: path.map((key) => placeholders.fillKey(key)),
    ...describe(leaf),
    source: leaf.children ? placeholders.valueOf(leaf) : leaf.value,
    overridden: historyAt(root, path).slice(1).map(describe),
  }));
}
