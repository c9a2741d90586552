import { orderedEntries, type Class, type Dictionary } from '../../../base/values/index.ts';
import { TemplateEngine, type ViewHelperCollection, type ViewHelperInstance } from '../../../fluid/index.ts';
import { service } from '../../../core/kernel/index.ts';
import { packageManager } from '../../../core/packages/index.ts';
import { setting } from '../../../core/configuration/index.ts';
import { reflection } from '../../../core/reflection/index.ts';
import { objectManager } from '../../../core/objects/index.ts';
import { resourcePaths } from '../../../data/resources/index.ts';
import { ApplicationNamespaces, type Namespace } from './application-namespaces.ts';
import { TemplateFiles } from './template-files.ts';

const FLOW_NAMESPACE = 'Neos\\FluidAdaptor\\ViewHelpers';

export const templateFiles = service((kernel) => new TemplateFiles(resourcePaths(kernel), kernel.rootPath));

/** Flow's ViewHelpers, which join Fluid's own under the prefix `f`. */
export const flowViewHelpers = service((kernel): ViewHelperCollection =>
  Object.fromEntries(kernel.contributions('viewHelpers').flatMap((each) => Object.entries(each))),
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

  return new TemplateEngine({
    namespaces,
    resolveNamespace,
    createViewHelper: (type) => objectManager(kernel).getShared(type as unknown as Class<ViewHelperInstance>),
    resolveConstant: (name) => application.constant(name),
    reload: !kernel.isProduction,
  });
});
