import { contained, missing, problemsIn, type Problem, type SourceLocation } from '../../base/errors/index.ts';
import type { Kernel } from '../../core/kernel/index.ts';
import { packageManager } from '../../core/packages/index.ts';
import { configurationManager } from '../../core/configuration/index.ts';
import { objectManager } from '../../core/objects/index.ts';
import { viewsError } from './errors.ts';
import { isFluidView, isPlainFluidView } from './fluid-views.ts';
import { viewPlans } from './services.ts';
import { templateFiles } from './templates/services.ts';
import { changeTemplateOptions, DEFAULT_TEMPLATE_OPTIONS } from './templates/template-options.ts';
import { checkViewClass } from './view-factory.ts';

const NO_TARGET = { packageKey: '', controllerName: '', actionName: '', format: '' };
const FLUID_OPTION = /^(?:template|layout|partial)/;

/** Each entry of Views.yaml, whether or not a request would choose it, and the templates of error pages. */
export function viewProblems(kernel: Kernel): Problem[] {
  const { configuration } = viewPlans(kernel);
  return [
    ...problemsIn(() => configuration.weigh(NO_TARGET)),
    ...configuration.entries.flatMap((_, index) => entryProblems(kernel, index)),
    ...errorTemplateProblems(kernel),
  ].map(contained);
}

function entryProblems(kernel: Kernel, index: number): Problem[] {
  const { configuration } = viewPlans(kernel);
  const { viewObjectName, options } = configuration.entries[index]!;
  const view = viewObjectName ?? undefined;
  const objects = objectManager(kernel);
  const classOrigin = (): SourceLocation | undefined => configuration.originOf([index, 'viewObjectName']);
  const isCustom = view !== undefined && !isPlainFluidView(view);
  const problems = isCustom ? problemsIn(() => checkViewClass(objects, view, classOrigin)) : [];
  if (problems.length > 0 || !isFluidView(view, objects)) return problems;

  // Where the entry names no view, the controller may choose one that has other options.
  const fluidOptions = Object.entries(options ?? {}).filter(([name]) => view !== undefined || FLUID_OPTION.test(name));
  return fluidOptions.flatMap(([name, value]) =>
    problemsIn(() => {
      const origin = configuration.originOf([index, 'options', name]);
      changeTemplateOptions(DEFAULT_TEMPLATE_OPTIONS, { [name]: value }, () => origin);
      if (name.endsWith('PathAndFilename') && typeof value === 'string') requireTemplateFile(kernel, value, origin);
    }),
  );
}

function errorTemplateProblems(kernel: Kernel): Problem[] {
  const settings = configurationManager(kernel).explain('Settings', 'Neos.Flow.error.exceptionHandler');
  return settings.flatMap(({ path, value, file, line }) => {
    if (path.at(-1) !== 'templatePathAndFilename' || typeof value !== 'string') return [];
    // The built-in page takes the place of Flow's own.
    if (value.startsWith('resource://Neos.Flow/')) return [];
    return problemsIn(() => requireTemplateFile(kernel, value, { file, line }));
  });
}

function requireTemplateFile(kernel: Kernel, path: string, origin: SourceLocation | undefined): void {
  if (templateFiles(kernel).firstOf([path])) return;
  const packageKey = /^resource:\/\/([^/]+)/.exec(path)?.[1];
  const lacksPackage = packageKey !== undefined && packageManager(kernel).find(packageKey) === undefined;
  const subject = lacksPackage ? missing('package', packageKey) : ({ kind: 'file', name: path } as const);
  throw viewsError('VIEW_TEMPLATE_MISSING', `The file ${path} is not there.`, { ...origin, subject });
}
