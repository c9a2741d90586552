import { join } from 'node:path';
import { asWarning, MillraceError } from '../../base/errors/index.ts';
import { declareFields } from '../../base/values/index.ts';
import { service, type Kernel } from '../kernel/index.ts';
import { packageManager } from '../packages/index.ts';
import { warnAtBoot } from '../log/index.ts';
import type { BuildReport } from './building/build-classes.ts';
import { reflectionError } from './errors.ts';
import { findClassFiles } from './loading/class-files.ts';
import { loadBuild } from './loading/load-build.ts';
import { loadSources } from './loading/load-sources.ts';
import { PrototypePatches } from './prototype-patches.ts';
import type { Reflection } from './reflection.ts';

const loaded = service((): { reflection?: Reflection } => ({}));

/** There from the end of this module's `prepare`. */
export function reflection(kernel: Kernel): Reflection {
  const result = loaded(kernel).reflection;
  if (result === undefined) throw new Error('Reflection was used before the classes were loaded.');
  return result;
}

export const prototypePatches = service((kernel) => {
  const patches = new PrototypePatches(kernel);
  kernel.onShutdown(() => patches.undo());
  return patches;
});

/** Gives a kernel its classes, so that it loads none itself. */
export function useClasses(kernel: Kernel, classes: Reflection): void {
  loaded(kernel).reflection = classes;
  for (const { kind, objectName, fields } of classes.all) {
    if (kind === 'class') declareFields(classes.classOf(objectName) ?? objectName.split('\\').at(-1)!, fields);
  }
}

export async function loadClasses(kernel: Kernel): Promise<void> {
  if (loaded(kernel).reflection) return;
  const { packages } = packageManager(kernel);
  const built = kernel.isProduction ? await loadBuild(kernel.rootPath, packages) : undefined;
  if (built instanceof MillraceError) warnAtBoot(kernel, built);
  const classes =
    built === undefined || built instanceof MillraceError
      ? await loadSources(findClassFiles(packages), join(kernel.temporaryPath, 'Classes'))
      : built;
  useClasses(kernel, classes);
}

/** Only warnings: an import of types is gone when the code runs, and may name a package that is not deployed. */
export function importProblems(kernel: Kernel): MillraceError[] {
  return reflection(kernel).unresolvedImports.map(({ specifier, file, line }) => {
    const reason = `The import "${specifier}" can't be resolved, so its types are not known.`;
    const hint = 'Check the path, the installed packages, and "paths" in tsconfig.json.';
    return asWarning(reflectionError('IMPORT_UNRESOLVED', reason, { file, line, hint }));
  });
}

/** Writes `Build/`. The kernel need not be prepared. */
export async function writeBuild(kernel: Kernel): Promise<BuildReport> {
  const builder = await import('./building/build-classes.ts');
  return builder.buildClasses(kernel.rootPath, packageManager(kernel).packages);
}
