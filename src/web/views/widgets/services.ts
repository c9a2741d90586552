import type { ViewHelperCollection } from '../../../fluid/index.ts';
import type { Kernel } from '../../../core/kernel/index.ts';
import { FRAMEWORK_PACKAGE_KEY } from '../../../core/packages/index.ts';
import { configuredBaseUri } from '../../../http/index.ts';
import { identifierOf, router } from '../../routing/index.ts';
import { isPlainFluidView } from '../fluid-views.ts';
import { viewPlans } from '../services.ts';
import { fluidEngine } from '../templates/services.ts';
import type { TemplateLookup } from '../templates/template-lookup.ts';
import { TemplateView } from '../templates/template-view.ts';
import type { ViewPlan } from '../view-plans.ts';
import type { ViewTarget } from '../view-target.ts';
import { WidgetUris } from './widget-uris.ts';
import { createWidgetViewHelpers } from './widget-view-helpers.ts';
import type { WidgetRenderer } from './widget.ts';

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
  if (isPlainFluidView(plan.viewObjectName)) {
    const { templateSource, templatePathAndFilename } = plan.lookup.options;
    const isNamed = (templateSource ?? templatePathAndFilename) !== undefined;
    if (isNamed || plan.lookup.find('template', target.actionName)) return plan.lookup;
  }
  return viewPlans(kernel).defaultLookupFor({ ...target, packageKey: FRAMEWORK_PACKAGE_KEY });
}

export function widgetViewHelpers(kernel: Kernel): ViewHelperCollection {
  const uris = new WidgetUris(router(kernel), identifierOf(kernel), configuredBaseUri(kernel));
  return createWidgetViewHelpers(widgetRenderer(kernel), uris);
}
