export { defineArguments, type ArgumentDefinition, type Arguments, type ArgumentValues } from './arguments.ts';
export type { Inspection } from './compiler/template-cache.ts';
export { TemplateEngine } from './engine.ts';
export { fluidError } from './errors.ts';
export { Fluid, type FluidOptions } from './fluid.ts';
export type { ParsedTemplate } from './parser/parser.ts';
export { isIntrinsic, literalOf, type CallNode, type Node } from './parser/tree.ts';
export { TagBuilder } from './tag-builder.ts';
export { ComponentCollection, type TemplateFile, type TemplateSource } from './templates/template-source.ts';
export { isTruthy } from './values/conversion.ts';
export { readPath, settle } from './values/paths.ts';
export {
  ConditionViewHelper,
  defineViewHelper,
  TagViewHelper,
  ViewHelper,
  type RenderContext,
  type ViewHelperCollection,
  type ViewHelperInstance,
} from './view-helper.ts';
