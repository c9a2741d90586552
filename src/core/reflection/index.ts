export { argumentsFit } from './assignability.ts';
export type {
  ClassFact,
  FieldFact,
  MethodFact,
  NamedType,
  ParameterFact,
  PropertyFact,
  TypeFact,
  TypeOrigin,
  Visibility,
} from './facts.ts';
export type { Integer } from './integer.ts';
export { BUILD_FOLDER, MANIFEST_FILE, portablePath, readManifest } from './loading/build-manifest.ts';
export type { ClassCatalog } from './loading/class-catalog.ts';
export { findClassFiles, type ClassFile } from './loading/class-files.ts';
export { changeSince } from './loading/load-build.ts';
export { catalogOf, loadSources } from './loading/load-sources.ts';
export { reflectionModule } from './module.ts';
export { PrototypePatches, type Method } from './prototype-patches.ts';
export { Reflection, type Subject } from './reflection.ts';
export { loadClasses, prototypePatches, reflection, useClasses, writeBuild } from './services.ts';
export {
  choicesOf,
  describeType,
  innerTypesOf,
  isNullable,
  isOpen,
  keyOfType,
  membersOf,
  mentionsParameter,
  namedType,
  returnsPromise,
  UNKNOWN,
  withoutNull,
} from './types.ts';
