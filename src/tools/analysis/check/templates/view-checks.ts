import type { SourceLocation } from '../../../../base/errors/index.ts';
import { objectManager } from '../../../../core/objects/index.ts';
import {
  changeTemplateOptions,
  checkViewClass,
  DEFAULT_TEMPLATE_OPTIONS,
  isFluidView,
  isPlainFluidView,
  templateFiles,
  viewPlans,
  viewsError,
} from '../../../../web/views/index.ts';
import { checkKeys } from '../configuration-checks.ts';
import type { Project } from '../project.ts';

const NO_TARGET = { packageKey: '', controllerName: '', actionName: '', format: '' };
const FLUID_OPTION = /^(?:template|layout|partial)/;

/** Each entry of Views.yaml, whether or not a request would choose it. */
export function checkViews(project: Project): void {
  const { kernel } = project;
  const { configuration } = viewPlans(kernel);
  checkKeys(project, 'Views', ['requestFilter', 'viewObjectName', 'options', 'inherit']);
  configuration.weigh(NO_TARGET);
  configuration.entries.forEach(({ viewObjectName, options }, index) => {
    const view = viewObjectName ?? undefined;
    if (view !== undefined && !isPlainFluidView(view)) {
      const origin = () => configuration.originOf([index, 'viewObjectName']);
      kernel.attempt(() => checkViewClass(objectManager(kernel), view, origin));
    }
    if (!isFluidView(view, objectManager(kernel))) return;
    for (const [name, value] of Object.entries(options ?? {})) {
      // Where the entry names no view, the controller may choose one that has other options.
      if (view === undefined && !FLUID_OPTION.test(name)) continue;
      const origin = configuration.originOf([index, 'options', name]);
      kernel.attempt(() => {
        changeTemplateOptions(DEFAULT_TEMPLATE_OPTIONS, { [name]: value }, () => origin);
        if (name.endsWith('PathAndFilename') && typeof value === 'string') requireTemplateFile(project, value, origin);
      });
    }
  });
}

export function requireTemplateFile({ kernel, porting }: Project, path: string, origin: SourceLocation = {}): void {
  if (templateFiles(kernel).firstOf([path])) return;
  const packageKey = /^resource:\/\/([^/]+)/.exec(path)?.[1];
  if (packageKey !== undefined && porting.excusesPackage(packageKey, origin)) return;
  throw viewsError('VIEW_TEMPLATE_MISSING', `The file ${path} is not there.`, origin);
}
