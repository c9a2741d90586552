export type { Package } from './package.ts';
export { PackageManager } from './package-manager.ts';
