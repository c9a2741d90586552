export { ConfigurationManager, type ConfigurationType } from './configuration-manager.ts';
export { contextHierarchy } from './context.ts';
export type { Explanation } from './lookup.ts';
export { configurationModule } from './module.ts';
export type { Processing } from './processing.ts';
export { configurationManager, setting, settingOrigin } from './services.ts';
export type { Origin } from './tree.ts';
export type { UnusedSetting } from './unused-settings.ts';
export { parseYaml } from './yaml/yaml-parser.ts';
