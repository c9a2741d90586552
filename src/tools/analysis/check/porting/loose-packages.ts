import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ApplicationOptions } from '../../../../core/kernel/index.ts';
import { discoverPackages } from '../../../../core/packages/index.ts';
import { cliError } from '../../../../core/console/index.ts';

/** A lone package, or a folder of packages, is checked as an application that has nothing else and all their routes. */
export function asApplication(
  options: ApplicationOptions & { rootPath: string },
  scratchPath: string,
): ApplicationOptions {
  const { rootPath } = options;
  const has = (name: string): boolean => existsSync(join(rootPath, name));
  if (has('Packages') || has('DistributionPackages')) return options;
  if (has('Configuration') && !has('Classes') && !has('Resources')) return options;
  mkdirSync(join(scratchPath, 'Packages'), { recursive: true });
  symlinkSync(rootPath, join(scratchPath, 'Packages', basename(rootPath)), 'junction');
  let hasMistakes = false;
  const packages = discoverPackages(scratchPath, (step) => {
    try {
      return step();
    } catch {
      // The check reads the manifests again, and reports it then.
      hasMistakes = true;
      return undefined;
    }
  });
  if (packages.length === 0 && has('Configuration')) return options;
  if (packages.length === 0 && !hasMistakes) {
    throw cliError('APPLICATION_MISSING', `There is neither an application nor a package in ${rootPath}.`, {
      hint: 'Name the folder with Configuration/ and Packages/, or one with the manifest of a package.',
    });
  }
  const routes = Object.fromEntries(packages.map(({ key }) => [key, {}]));
  return { ...options, rootPath: scratchPath, settings: { Neos: { Flow: { mvc: { routes } } } } };
}
