export { defineArguments, type ArgumentDefinition, type Arguments } from './fluid/arguments.ts';
export { TagBuilder } from './fluid/tag-builder.ts';
export {
  ConditionViewHelper,
  defineViewHelper,
  TagViewHelper,
  ViewHelper,
  type RenderContext,
  type ViewHelperCollection,
} from './fluid/view-helper.ts';
export { Fluid, type FluidOptions } from './fluid/fluid.ts';
export { MillraceError } from './base/errors/errors.ts';
export { escapeHtml } from './base/text/html.ts';
