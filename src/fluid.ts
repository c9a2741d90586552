export { MillraceError } from './base/errors/index.ts';
export { escapeHtml } from './base/text/index.ts';
export {
  ConditionViewHelper,
  defineArguments,
  defineViewHelper,
  Fluid,
  TagBuilder,
  TagViewHelper,
  ViewHelper,
  type ArgumentDefinition,
  type Arguments,
  type FluidOptions,
  type RenderContext,
  type ViewHelperCollection,
} from './fluid/index.ts';
