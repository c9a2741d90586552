import { isPlainObject } from '../../../base/values/index.ts';
import { configurationManager, setting, settingOrigin } from '../../../core/configuration/index.ts';
import type { Controllers } from './controllers.ts';
import type { Project } from './project.ts';
import { requireTemplateFile } from './templates/view-checks.ts';

const PROVIDERS = ['Neos', 'Flow', 'security', 'authentication', 'providers'];

/** The settings that name a template or an action, and whose mistakes show only at an error or a login. */
export function checkSettingTargets(project: Project, controllers: Controllers): void {
  const { kernel, findings } = project;
  const errorSettings = configurationManager(kernel).explain('Settings', 'Neos.Flow.error.exceptionHandler');
  for (const { path, value, file, line } of errorSettings) {
    if (path.at(-1) !== 'templatePathAndFilename' || typeof value !== 'string') continue;
    // The built-in page takes the place of Flow's own.
    if (!value.startsWith('resource://Neos.Flow/'))
      kernel.attempt(() => requireTemplateFile(project, value, { file, line }));
  }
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
