import type { Module } from '../kernel/index.ts';
import { PackageManager } from './package-manager.ts';
import { packageManager } from './services.ts';

export const packagesModule: Module = {
  name: 'packages',
  needs: [],
  objects: { PackageManager: { type: PackageManager, create: packageManager } },
};
