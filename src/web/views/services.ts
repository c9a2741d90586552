import { LRUCache } from 'lru-cache';
import { orderedEntries } from '../../base/values/key-order.ts';
import type { Dictionary } from '../../base/values/plain-data.ts';
import { ActionRequest } from '../mvc/action-request.ts';
import { currentHttpRequest, HttpRequest } from '../../http/messages/http-request.ts';
import type { ViewResolver } from '../mvc/view.ts';
import { TemplateView } from './templates/template-view.ts';
import { ViewConfiguration } from './view-configuration.ts';
import { ViewFactory } from './view-factory.ts';
import { ViewPlans } from './view-plans.ts';
import { service, type Kernel, type Wiring } from '../../core/kernel/kernel.ts';
import { configurationManager, setting } from '../../core/configuration/services.ts';
import { fluidEngine, templateFiles } from './templates/services.ts';
import { objectManager } from '../../core/objects/services.ts';

export const viewPlans = service((kernel) => {
  const manager = configurationManager(kernel);
  const entries = orderedEntries(manager.getConfiguration<unknown[]>('Views'));
  const configuration = new ViewConfiguration(
    entries.map(([, entry]) => entry),
    ([index, ...keys]) => manager.originOf('Views', [entries[Number(index)]![0], ...keys]),
    kernel.attempt,
  );
  return new ViewPlans(configuration, templateFiles(kernel), kernel.isProduction);
});

export const viewFactory = service((kernel) => {
  const settings = new LRUCache<string, object>({
    max: 1000,
    memoMethod: (packageKey) => (packageKey === '' ? undefined : setting<object>(kernel, packageKey)) ?? {},
  });
  return new ViewFactory({
    plans: viewPlans(kernel),
    objectManager: objectManager(kernel),
    engine: () => fluidEngine(kernel),
    settingsOf: (packageKey) => settings.memo(packageKey),
    standaloneRequest: (packageKey, format) =>
      new ActionRequest(currentHttpRequest.get() ?? requestToBaseUri(kernel), { packageKey, format }),
  });
});

export const viewResolver = service((kernel): ViewResolver => {
  const factory = viewFactory(kernel);
  return (request, preferred) => factory.createFor(request, preferred);
});

export const templateViewFor = service(
  (kernel) =>
    (request: ActionRequest, options: Readonly<Dictionary>): TemplateView =>
      viewFactory(kernel).createWithOptions(request, options),
);

function requestToBaseUri(kernel: Kernel): HttpRequest {
  const uri = new URL(setting<string | null | false>(kernel, 'Neos.Flow.http.baseUri') || '/', 'http://localhost');
  return new HttpRequest({ uri: uri.href, basePath: uri.pathname.replace(/\/?$/, '/') });
}

export const viewsWiring: Wiring = {
  objects: {
    ViewFactory: { type: ViewFactory, create: viewFactory },
    TemplateView: {
      type: TemplateView,
      scope: 'prototype',
      create: (kernel) => viewFactory(kernel).createTemplateView({}),
    },
  },
  prepare(kernel) {
    viewPlans(kernel);
  },
};
