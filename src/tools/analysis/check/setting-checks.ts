import { isPlainObject } from '../../../base/values/index.ts';
import { setting, settingOrigin } from '../../../core/configuration/index.ts';
import type { Controllers } from './controllers.ts';
import type { Project } from './project.ts';

const PROVIDERS = ['Neos', 'Flow', 'security', 'authentication', 'providers'];

/** The settings that name an action, whose mistakes show only at a login. */
export function checkSettingTargets(project: Project, controllers: Controllers): void {
  const { kernel, findings } = project;
  for (const name of Object.keys(setting<object | null>(kernel, PROVIDERS) ?? {})) {
    const path = [...PROVIDERS, name, 'entryPointOptions', 'routeValues'];
    const values = setting(kernel, path);
    if (!isPlainObject(values)) continue;
    const [packageKey, subpackageKey, controllerName, actionName] = [
      '@package',
      '@subpackage',
      '@controller',
      '@action',
    ].map((key) => values[key]?.toString() || undefined);
    if (packageKey === undefined || controllerName === undefined) continue;
    const place = settingOrigin(kernel, path) ?? {};
    const problem = controllers.whyMissing({ packageKey, subpackageKey, controllerName }, actionName, place);
    if (problem) findings.add('error', problem);
  }
}
