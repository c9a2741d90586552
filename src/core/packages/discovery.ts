import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Attempt } from '../../base/errors/index.ts';
import { FRAMEWORK_PATH, namesInFolder } from '../../base/files/index.ts';
import { npmDependenciesOf, packageAt, readManifest, readManifests, type NpmManifest } from './manifest.ts';
import { isReplacedByFramework, type Package } from './package.ts';

const FRAMEWORK_PACKAGE_PATH = join(FRAMEWORK_PATH, 'builtin/Neos.Flow');
/** `Packages/Libraries/<vendor>/<name>` is the deepest place where Composer puts a package. */
const MAX_DEPTH = 3;
const SKIPPED_FOLDER = /^(?:\..*|node_modules|Inactive)$/;

export function frameworkPackage(): Package {
  return packageAt(FRAMEWORK_PACKAGE_PATH, readManifests(FRAMEWORK_PACKAGE_PATH))!;
}

/** The packages under `Packages/` and among the npm dependencies, in no particular order. */
export function discoverPackages(rootPath: string, attempt: Attempt): Package[] {
  const found = new Map<string, Package>();
  const dependents: [path: string, dependencies: string[]][] = [];

  const add = (candidate: Package | undefined, npm: NpmManifest | undefined): void => {
    if (!candidate || found.has(candidate.path) || isReplacedByFramework(candidate.key)) return;
    found.set(candidate.path, candidate);
    dependents.push([candidate.path, npmDependenciesOf(npm)]);
  };

  const search = (folder: string, depth: number): void => {
    for (const name of namesInFolder(folder).filter((name) => !SKIPPED_FOLDER.test(name))) {
      const path = join(folder, name);
      // A package whose manifest is malformed is still known by its folder.
      const manifests = attempt(() => readManifests(path)) ?? { npm: {}, composer: undefined };
      const isLeaf = (manifests.npm ?? manifests.composer) && manifests.composer?.type !== 'neos-package-collection';
      // Node.js knows a module by its real path, and so two links to one package are one package.
      if (isLeaf) attempt(() => add(packageAt(realpathSync.native(path), manifests, name), manifests.npm));
      else if (depth < MAX_DEPTH) search(path, depth + 1);
    }
  };
  search(join(rootPath, 'Packages'), 1);

  // Composer would link these into `Packages/`, but a fresh checkout of a Flow project has not met Composer yet.
  const required = new Set(Object.keys(attempt(() => readManifest(join(rootPath, 'composer.json')))?.require ?? {}));
  const distributed = namesInFolder(join(rootPath, 'DistributionPackages')).flatMap((name) => {
    const path = join(rootPath, 'DistributionPackages', name);
    return attempt(() => packageAt(realpathSync.native(path), readManifests(path), name)) ?? [];
  });
  for (const name of required) {
    const wanted = distributed.find(({ names }) => names.includes(name));
    if (!wanted || [...found.values()].some(({ key }) => key === wanted.key)) continue;
    add(wanted, readManifests(wanted.path).npm);
    for (const dependency of wanted.dependencies) required.add(dependency);
  }

  const root: NpmManifest | undefined = attempt(() => readManifest(join(rootPath, 'package.json')));
  dependents.push([rootPath, [...npmDependenciesOf(root), ...Object.keys(root?.devDependencies ?? {})]]);
  const localNames = new Set([...found.values()].flatMap(({ names }) => names));
  for (const [dependentPath, dependencies] of dependents) {
    for (const name of dependencies) {
      const path = localNames.has(name) ? undefined : installedPathOf(name, dependentPath);
      const npm: NpmManifest | undefined = path === undefined ? undefined : readManifest(join(path, 'package.json'));
      if (npm?.millrace?.packageKey !== undefined) add(packageAt(path!, readManifests(path!)), npm);
    }
  }
  return [...found.values()];
}

/** Node.js's own resolution would ask the package's `exports`, which rarely list the manifest. */
function installedPathOf(name: string, from: string): string | undefined {
  const path = join(from, 'node_modules', name);
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(from) === from ? undefined : installedPathOf(name, dirname(from));
}
