import type { MillraceError } from '../../base/errors/index.ts';
import { configurationError } from './errors.ts';
import { branch, historyAt, mergeInto, originOfTree, treeAt, type Tree } from './tree.ts';

/**
 * A key whose lines are all commented out is `~`, and replaces a whole section without which nothing can run.
 * This names each such key, and puts the section back so that no other error follows from it.
 */
export function restoreErasedDefaults(settings: Tree, frameworkPath: string): MillraceError[] {
  const restore = (path: readonly string[]): MillraceError[] => {
    const history = historyAt(settings, path);
    // Maps with entries merge, so whatever came after the oldest one has replaced it.
    const [eraser, defaults] = history.slice(-2);
    if (!eraser || !defaults || !holdsFileOf(defaults, frameworkPath)) return [];
    const restored = history.filter(({ children }) => children?.size).reduceRight(mergeInto, branch(eraser));
    treeAt(settings, ...path.slice(0, -1))!.children!.set(path.at(-1)!, restored);
    const reason = `The setting ${path.join('.')} holds no settings, and so erases the framework's defaults.`;
    const hint = 'Remove the key, or put a setting below it.';
    return [configurationError('CONFIGURATION_SETTING_INVALID', reason, { ...originOfTree(eraser), hint })];
  };
  const erasures = [...restore(['Neos']), ...restore(['Neos', 'Flow'])];
  const sections = [...(treeAt(settings, 'Neos', 'Flow')?.children?.keys() ?? [])];
  return [...erasures, ...sections.flatMap((section) => restore(['Neos', 'Flow', section]))];
}

function holdsFileOf({ children }: Tree, folder: string): boolean {
  return [...(children?.values() ?? [])].some((child) => child.file.startsWith(folder) || holdsFileOf(child, folder));
}
