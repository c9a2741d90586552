export { defineArguments, type ArgumentDefinition, type Arguments, type ArgumentValues } from './arguments.ts';
export type { Inspection } from './compiler/template-cache.ts';
export { Engine } from './engine.ts';
export { fluidError } from './errors.ts';
export { Fluid, type FluidOptions } from './fluid.ts';
export { encodeJson } from './formatting/json.ts';
export { formatNumber, roundHalfUp } from './formatting/number.ts';
export { sprintf } from './formatting/printf.ts';
export { stripTags } from './formatting/strip-tags.ts';
export { changeCase, trim } from './formatting/text.ts';
export type { ParsedTemplate } from './parser/parser.ts';
export { isIntrinsic, literalOf, type CallNode, type Node } from './parser/tree.ts';
export { TagBuilder } from './tag-builder.ts';
export { ComponentCollection, type TemplateFile, type TemplateSource } from './templates/template-source.ts';
export {
  collectionFrom,
  entriesOf,
  isCollection,
  isList,
  normalizeKey,
  sizeOf,
  valuesOf,
  type Entry,
  type FluidCollection,
} from './values/collections.ts';
export { compare, looseEquals } from './values/comparison.ts';
export {
  describeValue,
  isNumeric,
  isScalar,
  isStringable,
  isTruthy,
  toBoolean,
  toFloat,
  toInteger,
  toText,
} from './values/conversion.ts';
export { readPath, settle } from './values/property.ts';
export {
  ConditionViewHelper,
  defineViewHelper,
  TagViewHelper,
  ViewHelper,
  type RenderContext,
  type ViewHelperCollection,
  type ViewHelperInstance,
} from './view-helper.ts';
