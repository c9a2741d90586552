export { JsonView } from './json-view.ts';
export type { TemplateOptions } from './template-options.ts';
export { TemplatePaths } from './template-paths.ts';
export { TemplateView, type RenderEvent } from './template-view.ts';
export { requestOf } from './view-context.ts';
export { ViewFactory, type ConfigurableView, type StandaloneViewOptions } from './view-factory.ts';
