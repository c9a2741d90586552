export { PackageManager } from '../packages/package-manager.ts';
export type { Package } from '../packages/package.ts';
export { ConfigurationManager, type ConfigurationType } from './configuration-manager.ts';
export type { Processing } from './processing.ts';
