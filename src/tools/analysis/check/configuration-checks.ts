import { join, relative, sep } from 'node:path';
import { didYouMean } from '../../../base/errors/index.ts';
import { isPlainObject } from '../../../base/values/index.ts';
import { readTextFile } from '../../../base/files/index.ts';
import { CheckingKernel } from '../../../core/kernel/index.ts';
import { FRAMEWORK_PACKAGE_KEY, packageManager } from '../../../core/packages/index.ts';
import { configurationManager, parseYaml, type ConfigurationManager } from '../../../core/configuration/index.ts';
import { checkError } from './errors.ts';
import { filesBelow } from './project-files.ts';
import type { Project } from './project.ts';

const CONTEXT_FOLDER = /^(?:Development|Production|Testing)(?:\/|$)/;

/** Every YAML file for its syntax, and the merged configuration of each context that has a folder. */
export function checkConfiguration(project: Project): void {
  const { kernel } = project;
  const packages = packageManager(kernel).packages.filter(({ key }) => key !== FRAMEWORK_PACKAGE_KEY);
  const contexts = new Set([kernel.context]);
  for (const folder of [...packages.map((entry) => entry.configurationPath), join(kernel.rootPath, 'Configuration')]) {
    for (const file of filesBelow(folder).filter((name) => name.endsWith('.yaml'))) {
      kernel.attempt(() => parseYaml(readTextFile(file), file));
      const context = relative(folder, file).split(sep).slice(0, -1).join('/');
      if (CONTEXT_FOLDER.test(context)) contexts.add(context);
    }
  }
  for (const context of contexts) {
    const reader =
      context === kernel.context
        ? kernel
        : new CheckingKernel({ ...kernel.options, context }, [], kernel.temporaryPath);
    const manager = configurationManager(reader);
    const problems = manager.check();
    if (reader !== kernel) kernel.failures.push(...reader.failures);
    project.judgeFailures();
    passOverUnsetVariables(project, reader);
    for (const problem of problems) {
      // A package may register the constant when it boots.
      project.judge(problem, problem.code === 'CONFIGURATION_CONSTANT_UNKNOWN' ? 'warning' : 'error');
    }
    reportUnusedSettings(project, manager);
  }
}

/** A misspelt key in an entry of a list is ignored when the application runs, and so is easily overlooked. */
export function checkKeys({ kernel, findings }: Project, type: 'Routes' | 'Views', known: readonly string[]): void {
  const manager = configurationManager(kernel);
  for (const [index, entry] of Object.entries(manager.getConfiguration<object>(type))) {
    for (const key of Object.keys(isPlainObject(entry) ? entry : {}).filter((each) => !known.includes(each))) {
      const hint = didYouMean(key, known) ?? `The keys are ${known.join(', ')}.`;
      const reason = `"${key}" has no meaning in an entry of ${type}.yaml.`;
      findings.add(
        'warning',
        checkError('CHECK_KEY_UNKNOWN', reason, { ...manager.originOf(type, [index, key]), hint }),
      );
    }
  }
}

export function checkViewKeys(project: Project): void {
  checkKeys(project, 'Views', ['requestFilter', 'viewObjectName', 'options', 'inherit']);
}

/** The machine that checks need not have the environment of the one that serves. */
export function passOverUnsetVariables(project: Project, kernel: CheckingKernel): void {
  const isUnset = (source: unknown): boolean =>
    [...String(source).matchAll(/%env(?:\(\w+\))?:([A-Z_\d]+)%/g)].some(([, name]) => kernel.env[name!] === undefined);
  for (const setting of configurationManager(kernel).explain('Settings')) {
    if (typeof setting.source === 'string' && isUnset(setting.source)) project.markAsUnknown(setting);
  }
}

function reportUnusedSettings({ findings }: Project, manager: ConfigurationManager): void {
  for (const { path, ...origin } of manager.unusedSettings()) {
    if (findings.hasInvalidSettingAt(origin)) continue;
    const hint = 'It is misspelt, or it steers something that only PHP has.';
    const reason = `The setting ${path.join('.')} has no effect.`;
    findings.add('warning', checkError('CHECK_SETTING_UNUSED', reason, { ...origin, hint }));
  }
}
