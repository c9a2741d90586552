import { join, parse } from 'node:path';
import { lowerFirst } from '../../../base/values/index.ts';
import { namesInFolder } from '../../../base/files/index.ts';
import { localPackages, PackageManager, type Package } from '../../../core/packages/index.ts';
import { cliError, defineCommand, type CommandLine } from '../../../core/console/index.ts';
import { DEFAULT_FIELDS, modelFiles, parseFields, repositoryFiles } from '../model-files.ts';
import { classNameFrom, invalidName, memberNameFrom, packageKeyFrom } from '../names.ts';
import { commandFiles, layoutFiles, packageFiles, plainControllerFiles, viewHelperFiles } from '../package-files.ts';
import { writeScaffold } from '../scaffold.ts';

export const PACKAGE_KEY = { type: 'string', description: 'The package, such as Acme.Blog', required: true } as const;

export const kickstartPackage = defineCommand({
  parameters: { packageKey: { ...PACKAGE_KEY, description: 'Its key, such as Acme.Blog' } },
  run({ packageKey }, cli) {
    const { rootPath } = cli.applicationOptions;
    const key = packageKeyFrom(packageKey);
    const existing = PackageManager.discover(rootPath).find(key);
    if (existing) {
      throw cliError('KICKSTART_FILE_EXISTS', `The package ${existing.key} exists already.`, {
        file: existing.manifestFile,
      });
    }
    const path = key.toLowerCase();
    const files = { ...packageFiles(key), ...plainControllerFiles('Standard', path, '{settings.greeting}') };
    writeScaffold(cli, join(rootPath, 'Packages', key), files, layoutFiles(key));
    suggest(cli, `Open /${path}, or add a model`, `npx millrace kickstart:model ${key} Post title:string content:text`);
  },
});

export const kickstartModel = defineCommand({
  description:
    'A field is name:type. The types are string, text, integer, float, boolean, date, and the models of the ' +
    'package: Category for one, "Tag[]" for many.\n\n' +
    '  millrace kickstart:model Acme.Blog Post title:string content:text category:Category',
  parameters: {
    packageKey: PACKAGE_KEY,
    modelName: { type: 'string', description: 'Such as Post', required: true },
    fields: {
      type: 'string',
      description: 'Such as title:string',
      positional: true,
      multiple: true,
      defaultText: 'name:string',
    },
  },
  run({ packageKey, modelName, fields }, cli) {
    const { key, path, classesPath } = editablePackage(packageKey, cli);
    const name = classNameFrom(modelName);
    const models = namesInFolder(join(classesPath, 'Domain/Model')).map((file) => parse(file).name);
    const parsed = fields ? parseFields(fields, [name, ...models]) : DEFAULT_FIELDS;
    writeScaffold(cli, path, modelFiles(name, parsed), repositoryFiles(name));
    suggest(cli, 'Give it pages', `npx millrace kickstart:controller ${key} ${name}`);
  },
});

export const kickstartCommand = defineCommand({
  parameters: {
    packageKey: PACKAGE_KEY,
    controllerName: { type: 'string', description: 'The first part of its name, such as Post', required: true },
    commandName: { type: 'string', description: 'The second part', positional: true, defaultText: 'example' },
  },
  run({ packageKey, controllerName, commandName = 'example' }, cli) {
    const { key, path } = editablePackage(packageKey, cli);
    const [controller, command] = [
      classNameFrom(controllerName, 'CommandController'),
      memberNameFrom(commandName, 'command'),
    ];
    writeScaffold(cli, path, commandFiles(controller, command));
    suggest(cli, 'Run it', `npx millrace ${key}:${controller}:${command} world`.toLowerCase());
  },
});

export const kickstartViewHelper = defineCommand({
  parameters: {
    packageKey: PACKAGE_KEY,
    viewHelperName: { type: 'string', description: 'Such as Greeting or Format.Money', required: true },
  },
  run({ packageKey, viewHelperName }, cli) {
    const { key, path } = editablePackage(packageKey, cli);
    const parts = viewHelperName.split(/[./\\]/).map((part) => classNameFrom(part, 'ViewHelper'));
    const tagName = `${key.toLowerCase()}:${parts.map(lowerFirst).join('.')}`;
    writeScaffold(cli, path, viewHelperFiles(parts, tagName));
    suggest(cli, 'Use it in any template', `<${tagName} name="world" />`);
  },
});

export function editablePackage(packageKey: string, cli: CommandLine): Package {
  const { rootPath } = cli.applicationOptions;
  const packages = PackageManager.discover(rootPath);
  const local = localPackages(packages, rootPath);
  const found = packages.find(packageKey);
  if (found && local.includes(found)) return found;
  if (found) throw invalidName(`${found.key} is an installed package, whose files the next install would replace.`);
  const keys = local.map(({ key }) => key);
  const hint = `Create it with \`millrace kickstart:package\`${keys.length > 0 ? `, or choose ${keys.join(' or ')}` : ''}.`;
  throw invalidName(`There is no package "${packageKey}".`, hint);
}

export function suggest({ output }: CommandLine, what: string, how: string): void {
  output.line(`\n${what}:\n  ${output.style('cyan', how)}`);
}
