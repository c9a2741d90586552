import type { Class } from '../../../base/values/annotations.ts';
import { orderedEntries } from '../../../base/values/key-order.ts';
import type { Dictionary } from '../../../base/values/plain-data.ts';
import { Engine } from '../../../fluid/engine.ts';
import type { ViewHelperCollection, ViewHelperInstance } from '../../../fluid/view-helper.ts';
import { ApplicationNamespaces, type Namespace } from './application-namespaces.ts';
import { TemplateFiles } from './template-files.ts';
import { service } from '../../../core/kernel/kernel.ts';
import { packageManager, setting } from '../../../core/configuration/services.ts';
import { objectManager, reflection } from '../../../core/objects/services.ts';
import { resourcePaths } from '../../../data/resources/path-services.ts';

const FLOW_NAMESPACE = 'Neos\\FluidAdaptor\\ViewHelpers';

export const templateFiles = service((kernel) => new TemplateFiles(resourcePaths(kernel), kernel.rootPath));

/** Flow's ViewHelpers, which join Fluid's own under the prefix `f`. */
export const flowViewHelpers = service((kernel): ViewHelperCollection =>
  Object.fromEntries(kernel.wirings.flatMap((wiring) => Object.entries(wiring.viewHelpers?.(kernel) ?? {}))),
);

export const fluidEngine = service((kernel) => {
  const application = new ApplicationNamespaces(
    packageManager(kernel).packages,
    reflection(kernel),
    templateFiles(kernel),
  );
  const resolveNamespace = (name: string): Namespace | undefined =>
    name === FLOW_NAMESPACE ? flowViewHelpers(kernel) : application.resolve(name);

  const namespaces: Dictionary<Namespace[]> = { f: [flowViewHelpers(kernel)] };
  for (const [prefix, namespace] of application.packagePrefixes) namespaces[prefix] = [namespace];
  const configured = setting<Dictionary<string | string[] | null>>(kernel, 'Neos.FluidAdaptor.namespaces') ?? {};
  for (const [prefix, names] of orderedEntries(configured)) {
    const added = Object.values(typeof names === 'string' ? [names] : (names ?? []));
    namespaces[prefix] = [
      ...(namespaces[prefix] ?? []),
      ...added.map(resolveNamespace).filter((each) => each !== undefined),
    ];
  }

  return new Engine({
    namespaces,
    resolveNamespace,
    createViewHelper: (type) => objectManager(kernel).getShared(type as unknown as Class<ViewHelperInstance>),
    resolveConstant: (name) => application.constant(name),
    reload: !kernel.isProduction,
  });
});
