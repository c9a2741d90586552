import type { SourceLocation } from '../../base/errors/index.ts';
import type { Class, Dictionary } from '../../base/values/index.ts';
import type { TemplateEngine } from '../../fluid/index.ts';
import { findPart, type PartKind } from '../../core/configuration/index.ts';
import type { ObjectManager } from '../../core/objects/index.ts';
import type { ActionRequest, View } from '../mvc/index.ts';
import { viewsError } from './errors.ts';
import { isPlainFluidView } from './fluid-views.ts';
import { JsonView } from './json/json-view.ts';
import type { TemplateLookup } from './templates/template-lookup.ts';
import { changeTemplateOptions, withoutTemplateOptions, type TemplateOptions } from './templates/template-options.ts';
import { TemplateView } from './templates/template-view.ts';
import type { ViewPlan, ViewPlans } from './view-plans.ts';

/** A view that is not Fluid's gets the `options` of its entry in `Views.yaml` through this method. */
export interface ConfigurableView extends View {
  configure?(options: Readonly<Dictionary>, request: ActionRequest): void;
}

const VIEW: PartKind = {
  noun: 'view',
  methods: ['render'],
  // A shared view would show one request the variables of another.
  scope: 'prototype',
  error: (reason, details) => viewsError('VIEW_CLASS_INVALID', reason, details),
};

export interface ViewFactoryServices {
  readonly plans: ViewPlans;
  readonly objectManager: ObjectManager;
  readonly engine: () => TemplateEngine;
  readonly settingsOf: (packageKey: string) => unknown;
  /** The request that a view outside of a controller builds its links from. */
  readonly standaloneRequest: (packageKey: string, format: string) => ActionRequest;
}

export interface StandaloneViewOptions extends Partial<TemplateOptions> {
  /** Whose layouts, partials, translations and settings the template gets. Defaults to the template's package. */
  readonly packageKey?: string;
  /** Defaults to the template's extension, or `html`. */
  readonly format?: string;
}

export class ViewFactory {
  readonly #services: ViewFactoryServices;
  readonly #checkedViews = new Set<Class<View> | string>();

  /** @internal */
  constructor(services: ViewFactoryServices) {
    this.#services = services;
  }

  /** A Fluid view outside of a controller, as for a mail. `Views.yaml` does not apply to it. */
  createTemplateView({ packageKey, format, ...options }: StandaloneViewOptions): TemplateView {
    const path = options.templatePathAndFilename ?? '';
    const request = this.#services.standaloneRequest(
      packageKey ?? /^resource:\/\/([^/]+)/.exec(path)?.[1] ?? '',
      format ?? /\.(\w+)$/.exec(path)?.[1] ?? 'html',
    );
    return this.createWithOptions(request, options);
  }

  /** @internal A Fluid view for a request, with these options in place of those of `Views.yaml`. */
  createWithOptions(request: ActionRequest, options: Readonly<Dictionary>): TemplateView {
    const defaults = this.#services.plans.defaultLookupFor(request);
    return this.#bind(new TemplateView(), defaults.with(changeTemplateOptions(defaults.options, options)), request);
  }

  /** @internal The view of an action. */
  createFor(request: ActionRequest, preferred: Class<View> | string | undefined): View {
    const plan = this.#services.plans.planFor(request);
    const view = this.#instantiate(plan.viewObjectName ?? preferred, plan);
    if (view instanceof TemplateView) return this.#bind(view, plan.lookup, request);
    view.configure?.(view instanceof JsonView ? withoutTemplateOptions(plan.options) : plan.options, request);
    return view;
  }

  #instantiate(subject: Class<View> | string | undefined, plan: ViewPlan): ConfigurableView {
    if (subject === undefined || isPlainFluidView(subject)) return new TemplateView();
    if (!this.#checkedViews.has(subject)) {
      checkViewClass(this.#services.objectManager, subject, () => plan.originOf('viewObjectName'));
      this.#checkedViews.add(subject);
    }
    return this.#services.objectManager.get(subject);
  }

  #bind(view: TemplateView, lookup: TemplateLookup, request: ActionRequest): TemplateView {
    return view.bind(this.#services.engine(), lookup, { request }, this.#services.settingsOf(request.packageKey));
  }
}

export function checkViewClass(
  objectManager: ObjectManager,
  subject: Class<View> | string,
  origin: () => SourceLocation | undefined,
): void {
  const label = 'The view of an action';
  findPart(objectManager.partClasses, VIEW, { name: subject, label, origin: origin() });
}
