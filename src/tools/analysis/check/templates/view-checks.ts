import { templateFiles } from '../../../../web/views/templates/services.ts';
import { objectManager } from '../../../../core/objects/services.ts';
import { viewPlans } from '../../../../web/views/services.ts';
import type { SourceLocation } from '../../../../base/errors/errors.ts';
import { frameworkNameOf } from '../../../../base/values/object-names.ts';
import { viewsError } from '../../../../web/views/errors.ts';
import { changeTemplateOptions, DEFAULT_TEMPLATE_OPTIONS } from '../../../../web/views/templates/template-options.ts';
import { checkViewClass } from '../../../../web/views/view-factory.ts';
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
    const isFluid = viewObjectName == null || frameworkNameOf(viewObjectName) === 'TemplateView';
    if (!isFluid) {
      const origin = () => configuration.originOf([index, 'viewObjectName']);
      kernel.attempt(() => checkViewClass(objectManager(kernel), viewObjectName, origin));
      return;
    }
    for (const [name, value] of Object.entries(options ?? {})) {
      // Where the entry names no view, the controller may choose one that has other options.
      if (viewObjectName == null && !FLUID_OPTION.test(name)) continue;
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
