import { frameworkNameOf } from '../../../base/values/object-names.ts';
import { FRAMEWORK_PACKAGE_KEY } from '../../../core/packages/package.ts';
import type { TemplateLookup } from '../templates/template-lookup.ts';
import { TemplateView } from '../templates/template-view.ts';
import { AjaxWidgetMiddleware } from './ajax-widget-middleware.ts';
import { createWidgetViewHelpers } from './widget-view-helpers.ts';
import { WidgetUris } from './widget-uris.ts';
import type { WidgetRenderer } from './widget.ts';
import type { ViewPlan } from '../view-plans.ts';
import type { ViewTarget } from '../view-target.ts';
import type { Kernel, Wiring } from '../../../core/kernel/kernel.ts';
import { fluidEngine } from '../templates/services.ts';
import { configuredBaseUri, identifierOf, router } from '../../routing/services.ts';
import { viewPlans } from '../services.ts';

function widgetRenderer(kernel: Kernel): WidgetRenderer {
  const lookups = new WeakMap<ViewPlan, TemplateLookup>();
  return (host, variables) => {
    const plan = viewPlans(kernel).planFor(host.request);
    const lookup = lookups.get(plan) ?? lookupFor(kernel, plan, host.request);
    if (kernel.isProduction) lookups.set(plan, lookup);
    return new TemplateView().bind(fluidEngine(kernel), lookup, host, {}).assignMultiple(variables).render();
  };
}

/** An entry of Views.yaml may match without being meant for widgets, so ours serves where it offers no template. */
function lookupFor(kernel: Kernel, plan: ViewPlan, target: ViewTarget): TemplateLookup {
  if (plan.viewObjectName === undefined || frameworkNameOf(plan.viewObjectName) === 'TemplateView') {
    const { templateSource, templatePathAndFilename } = plan.lookup.options;
    const isNamed = (templateSource ?? templatePathAndFilename) !== undefined;
    if (isNamed || plan.lookup.find('template', target.actionName)) return plan.lookup;
  }
  return viewPlans(kernel).defaultLookupFor({ ...target, packageKey: FRAMEWORK_PACKAGE_KEY });
}

export const widgetsWiring: Wiring = {
  objects: { AjaxWidgetMiddleware: { create: () => new AjaxWidgetMiddleware() } },
  viewHelpers: (kernel) =>
    createWidgetViewHelpers(
      widgetRenderer(kernel),
      new WidgetUris(router(kernel), identifierOf(kernel), configuredBaseUri(kernel)),
    ),
};
