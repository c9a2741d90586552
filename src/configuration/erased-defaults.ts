import { configurationError } from './errors.ts';
import { historyAt, originOfTree, treeAt, type Tree } from './tree.ts';

/** A key whose lines are all commented out is `~`, and replaces a whole section without which nothing can run. */
export function refuseErasedDefaults(settings: Tree, frameworkPath: string): void {
  const sections = [...(treeAt(settings, 'Neos', 'Flow')?.children?.keys() ?? [])];
  for (const path of [['Neos'], ['Neos', 'Flow'], ...sections.map((section) => ['Neos', 'Flow', section])]) {
    const history = historyAt(settings, path);
    // Maps with entries merge, so whatever came after the oldest one has replaced it.
    const [eraser, defaults] = history.slice(-2);
    if (!defaults || !holdsFileOf(defaults, frameworkPath)) continue;
    const reason = `The setting ${path.join('.')} holds no settings, and so erases the framework's defaults.`;
    const hint = 'Remove the key, or put a setting below it.';
    throw configurationError('CONFIGURATION_SETTING_INVALID', reason, { ...originOfTree(eraser!), hint });
  }
}

function holdsFileOf({ children }: Tree, folder: string): boolean {
  return [...(children?.values() ?? [])].some((child) => child.file.startsWith(folder) || holdsFileOf(child, folder));
}
