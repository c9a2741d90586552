import { frameworkNameOf } from '../../common/object-names.ts';
import { FRAMEWORK_PACKAGE_KEY } from '../../packages/package.ts';
import type { TemplateLookup } from '../../views/template-lookup.ts';
import { TemplateView } from '../../views/template-view.ts';
import { AjaxWidgetMiddleware } from '../../views/view-helpers/widget/ajax-widget-middleware.ts';
import { widgetCollection } from '../../views/view-helpers/widget/collection.ts';
import { WidgetUris } from '../../views/view-helpers/widget/widget-uris.ts';
import type { WidgetRenderer } from '../../views/view-helpers/widget/widget.ts';
import type { ViewPlan } from '../../views/view-plans.ts';
import type { ViewTarget } from '../../views/view-target.ts';
import type { Kernel, Wiring } from '../kernel.ts';
import { fluidEngine } from './fluid.ts';
import { configuredBaseUri, identifierOf, router } from './routing.ts';
import { viewPlans } from './views.ts';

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
    widgetCollection(
      widgetRenderer(kernel),
      new WidgetUris(router(kernel), identifierOf(kernel), configuredBaseUri(kernel)),
    ),
};
