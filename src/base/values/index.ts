export { annotate, annotationsOf, lineageOf, ownAnnotationsOf, type Annotation, type Class } from './annotations.ts';
export { BoundedMap, boundedMemo } from './bounded-map.ts';
export { Decimal } from './decimal.ts';
export { dictionaryOf } from './dictionary.ts';
export { fromOrderedEntries, mayBeInteger, normalizeKey, orderedEntries } from './key-order.ts';
export { canonicalObjectName, frameworkNameOf } from './object-names.ts';
export {
  isForbiddenKey,
  isObject,
  isPlainObject,
  lowerFirst,
  mergeDeep,
  upperFirst,
  type Dictionary,
} from './plain-data.ts';
export { sortByPosition } from './positional.ts';
export { isOrdinaryName, readIndirectly, readProperty } from './property.ts';
export { shuffled } from './shuffle.ts';
export { declareFields, declareSecrets, entriesWithoutSecrets, publicEntriesOf } from './visibility.ts';
