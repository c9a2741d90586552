import type { MillraceError } from '../../../../base/errors/index.ts';
import { upperFirst, type Dictionary } from '../../../../base/values/index.ts';
import type { ParsedTemplate } from '../../../../fluid/index.ts';
import { packageManager } from '../../../../core/packages/index.ts';
import { setting } from '../../../../core/configuration/index.ts';
import type { Project } from '../project.ts';

/** Whether a problem of a template is only that its ViewHelper is still PHP, or that a file it needs is broken. */
export function isAbsentViewHelper(project: Project, problem: MillraceError, template?: ParsedTemplate): boolean {
  const { subject } = problem;
  if (subject?.kind !== 'viewHelper' || !subject.isMissing) return false;
  const [prefix = '', name = ''] = subject.name.split(':');
  // Without a tree the declarations are lost, and the file has an error in any case.
  if (template === undefined && prefix !== 'f' && project.porting.absentClasses.length > 0) return true;
  // For the sake of editors, `f` is often declared as the Fluid of another product or version.
  const namespaces = namespacesOf(project, prefix, template).filter(
    (namespace) => prefix !== 'f' || !namespace.startsWith('TYPO3'),
  );
  const className = `${name.split('.').map(upperFirst).join('\\')}ViewHelper`;
  if (namespaces.some((namespace) => project.porting.excusesClass(`${namespace}\\${className}`, problem))) return true;
  if (namespaces.length > 0 || prefix === 'f') return false;
  const packageKey = prefix.split('.').map(upperFirst).join('.');
  if (prefix.includes('.') && project.porting.excusesPackage(packageKey, problem)) return true;
  return project.isBroken('Settings', `${prefix}:`);
}

/** What a prefix stands for by the template, by the settings, or as the key of a package. */
function namespacesOf({ kernel }: Project, prefix: string, template: ParsedTemplate | undefined): string[] {
  const configured = setting<Dictionary | string>(kernel, ['Neos', 'FluidAdaptor', 'namespaces', prefix]) ?? [];
  const owner = packageManager(kernel).find(prefix);
  return [
    ...(template?.namespaces.declaredAs(prefix) ?? []),
    ...(typeof configured === 'string' ? [configured] : Object.values(configured).map(String)),
    ...(owner ? [`${owner.namespace}\\ViewHelpers`] : []),
  ];
}
