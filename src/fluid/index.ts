export { defineArguments, type ArgumentDefinition, type Arguments } from './arguments.ts';
export { TagBuilder } from './tag-builder.ts';
export {
  ConditionViewHelper,
  defineViewHelper,
  TagViewHelper,
  ViewHelper,
  type RenderContext,
  type ViewHelperCollection,
} from './view-helper.ts';
export { Fluid, type FluidOptions } from './fluid.ts';
export { MillraceError } from '../common/errors.ts';
export { escapeHtml } from '../common/html.ts';
