export { ConfigurationManager, type ConfigurationType } from './configuration-manager.ts';
export { contextHierarchy } from './context.ts';
export type { Explanation } from './lookup.ts';
export { configurationModule } from './module.ts';
export {
  configuredPart,
  partClasses,
  settingReference,
  textOption,
  type BuiltInParts,
  type ConfiguredPart,
  type PartFactory,
  type PartOptions,
} from './parts/configured-part.ts';
export { CustomBackend } from './parts/custom-backend.ts';
export {
  builtInPart,
  findPart,
  shortPartName,
  type FoundPart,
  type PartKind,
  type PartReference,
} from './parts/find-part.ts';
export type { Processing } from './processing.ts';
export { configurationManager, readingSettings, setting, settingOrigin, withSettingOrigin } from './services.ts';
export type { Origin } from './tree.ts';
export type { UnusedSetting } from './unused-settings.ts';
export { parseYaml } from './yaml/yaml-parser.ts';
