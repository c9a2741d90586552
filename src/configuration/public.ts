export { PackageManager } from '../packages/package-manager.ts';
export type { Package } from '../packages/package.ts';
export { ConfigurationManager, type ConfigurationType } from './configuration-manager.ts';
export type { ConfigurationPath, Explanation } from './lookup.ts';
export type { Processing } from './processing.ts';
export type { Origin } from './tree.ts';
export type { UnusedSetting } from './unused-settings.ts';
