import { orderedEntries } from '../../base/values/index.ts';
import { service, type Kernel } from '../../core/kernel/index.ts';
import { configurationManager, setting } from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { currentOrBaseRequest } from '../../http/index.ts';
import { ActionRequest, type ErrorPagesOptions, type View, type ViewResolver } from '../mvc/index.ts';
import { JsonView } from './json/json-view.ts';
import { objectInspector } from './json/object-inspector.ts';
import { fluidEngine, templateFiles } from './templates/services.ts';
import { ViewConfiguration } from './view-configuration.ts';
import { ViewFactory } from './view-factory.ts';
import { ViewPlans } from './view-plans.ts';
import { LRUCache } from 'lru-cache';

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
    standaloneRequest: (packageKey, format) => new ActionRequest(currentOrBaseRequest(kernel), { packageKey, format }),
  });
});

export function inspecting(kernel: Kernel, view: View): View {
  if (view instanceof JsonView) view.inspector = objectInspector(kernel);
  return view;
}

export function viewResolver(kernel: Kernel): ViewResolver {
  const factory = viewFactory(kernel);
  return (request, preferred) => inspecting(kernel, factory.createFor(request, preferred));
}

export function errorTemplateRenderer(kernel: Kernel): ErrorPagesOptions['renderTemplate'] {
  return async (httpRequest, options, variables) => {
    const { templatePathAndFilename, layoutRootPath, partialRootPath, format } = options;
    // The template's own package is where its layouts, translations and links are looked for.
    const packageKey = /^resource:\/\/([^/]+)/.exec(templatePathAndFilename!)?.[1] ?? 'Neos.Flow';
    const view = viewFactory(kernel).createWithOptions(new ActionRequest(httpRequest, { packageKey, format }), {
      ...options.viewOptions,
      templatePathAndFilename,
      ...(layoutRootPath && { layoutRootPaths: [layoutRootPath] }),
      ...(partialRootPath && { partialRootPaths: [partialRootPath] }),
    });
    return view.assignMultiple(variables).render();
  };
}
