export { ConfigurationManager, type ConfigurationType } from './configuration-manager.ts';
export type { Processing } from './processing.ts';
