import { packagesError } from './errors.ts';
import type { Package } from './package.ts';

/** Each package after those it depends on, and otherwise by key. */
export function inLoadOrder(packages: readonly Package[]): Package[] {
  const byName = new Map(
    packages.flatMap((entry) => [entry.key, ...entry.names].map((name) => [name.toLowerCase(), entry] as const)),
  );
  const ordered = new Set<Package>();
  const waiting = new Set<Package>();
  const visit = (entry: Package): void => {
    if (ordered.has(entry)) return;
    if (waiting.has(entry)) {
      const chain = [...waiting, entry];
      const circle = chain.slice(chain.indexOf(entry)).map(({ key }) => key);
      throw packagesError('PACKAGE_CYCLE', `Packages depend on each other in a circle: ${circle.join(' → ')}.`, {
        file: chain.at(-2)!.manifestFile,
        hint: 'Remove one of these dependencies, or move what they share into a package of its own.',
      });
    }
    waiting.add(entry);
    for (const name of entry.dependencies) {
      const dependency = byName.get(name.toLowerCase());
      if (dependency && dependency !== entry) visit(dependency);
    }
    waiting.delete(entry);
    ordered.add(entry);
  };
  packages.toSorted((a, b) => (a.key.toLowerCase() < b.key.toLowerCase() ? -1 : 1)).forEach(visit);
  return [...ordered];
}
