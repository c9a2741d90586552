export { viewsError } from './errors.ts';
export { isFluidView, isPlainFluidView } from './fluid-views.ts';
export { JsonView } from './json/json-view.ts';
export { viewsModule } from './module.ts';
export { viewPlans } from './services.ts';
export { flowViewHelpers, fluidEngine, templateFiles } from './templates/services.ts';
export { TemplateLookup } from './templates/template-lookup.ts';
export {
  changeTemplateOptions,
  DEFAULT_TEMPLATE_OPTIONS,
  type TemplateKind,
  type TemplateOptions,
} from './templates/template-options.ts';
export { TemplatePaths } from './templates/template-paths.ts';
export { TemplateView, type RenderEvent } from './templates/template-view.ts';
export { requestOf } from './view-context.ts';
export { checkViewClass, ViewFactory, type ConfigurableView } from './view-factory.ts';
export { ACTION_URI_ARGUMENTS, actionUri, type UriBuilderFactory } from './view-helpers/uri/action-uri.ts';
export type { ViewTarget } from './view-target.ts';
