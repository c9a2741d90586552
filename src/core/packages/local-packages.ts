import { relative, sep } from 'node:path';
import type { PackageManager } from './package-manager.ts';
import { FRAMEWORK_PACKAGE_KEY, type Package } from './package.ts';

/** The packages that are the application's to edit, as opposed to those that npm has installed. */
export function localPackages({ packages }: PackageManager, rootPath: string): Package[] {
  return packages.filter(
    ({ key, path }) => key !== FRAMEWORK_PACKAGE_KEY && !relative(rootPath, path).split(sep).includes('node_modules'),
  );
}
