import type { ViewHelperCollection } from '../../fluid/index.ts';
import type { Module } from '../../core/kernel/index.ts';
import { JsonView } from './json/json-view.ts';
import { viewProblems } from './problems.ts';
import { errorTemplateRenderer, inspecting, viewFactory, viewPlans, viewResolver } from './services.ts';
import { TemplateView } from './templates/template-view.ts';
import { ViewFactory } from './view-factory.ts';
import { standardViewHelpers } from './view-helpers/services.ts';
import { AjaxWidgetMiddleware } from './widgets/ajax-widget-middleware.ts';
import { widgetViewHelpers } from './widgets/services.ts';

declare module '../../core/kernel/index.ts' {
  interface Contributions {
    /** They join the prefix `f` of the application's templates. */
    viewHelpers: ViewHelperCollection;
  }
}

export const viewsModule: Module = {
  name: 'views',
  needs: ['mvc'],
  objects: {
    ViewFactory: { type: ViewFactory, create: viewFactory },
    TemplateView: {
      type: TemplateView,
      scope: 'prototype',
      create: (kernel) => viewFactory(kernel).createTemplateView({}),
    },
    JsonView: { type: JsonView, scope: 'prototype', create: (kernel) => inspecting(kernel, new JsonView()) },
  },
  middleware: { AjaxWidgetMiddleware: () => new AjaxWidgetMiddleware() },
  entryPointBases: () => ['ViewHelper'],
  singletonBases: () => ['ViewHelper', 'ConditionViewHelper'],
  viewHelpers: (kernel) => ({ ...standardViewHelpers(kernel), ...widgetViewHelpers(kernel) }),
  viewResolver,
  errorTemplateRenderer,
  prepare(kernel) {
    viewPlans(kernel);
  },
  problems: viewProblems,
};
