import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Kernel } from '../../core/kernel/index.ts';
import { PackageManager } from '../../core/packages/index.ts';
import {
  BUILD_FOLDER,
  catalogOf,
  changeSince,
  choicesOf,
  findClassFiles,
  isNullable,
  MANIFEST_FILE,
  readManifest,
  Reflection,
  withoutNull,
  type ClassCatalog,
  type ClassFact,
  type MethodFact,
  type ParameterFact,
} from '../../core/reflection/index.ts';
import type { CommandEntry, CommandLine, Parameter } from '../../core/console/index.ts';

/** Finds the commands in the facts of the classes, and so runs none of the application's code. */
export async function applicationCommands(cli: CommandLine): Promise<CommandEntry[]> {
  const { facts, modules } = await readFacts(new Kernel(cli.applicationOptions));
  const reflection = new Reflection(facts, new Map());
  const exported = new Set(modules.flatMap(({ classes }) => Object.keys(classes)));
  const isController = ({ objectName }: ClassFact): boolean =>
    /\\Command\\.*\wCommandController$/.test(objectName) ||
    reflection.isSubtypeOf(objectName, 'Millrace\\CommandController');
  return facts
    .filter((fact) => exported.has(fact.objectName) && !fact.abstract && isController(fact))
    .flatMap((controller) =>
      reflection
        .methodsOf(controller.objectName)
        .filter(({ name, visibility }) => visibility === 'public' && /^\w+Command$/.test(name))
        .map((method) => entryOf(controller, method)),
    );
}

async function readFacts({ rootPath, temporaryPath, isProduction }: Kernel): Promise<ClassCatalog> {
  const { packages } = PackageManager.discover(rootPath);
  const built = isProduction ? readManifest(join(rootPath, BUILD_FOLDER, MANIFEST_FILE)) : undefined;
  if (built && !changeSince(built, realpathSync(rootPath), packages)) return built.catalog;
  const classFiles = findClassFiles(packages);
  return classFiles.length > 0 ? catalogOf(classFiles, join(temporaryPath, 'Classes')) : { facts: [], modules: [] };
}

function entryOf({ objectName, packageKey }: ClassFact, method: MethodFact): CommandEntry {
  const controllerName = objectName.replace(/^.*\\/, '').replace(/(?<=.)(?:Command)?Controller$/, '');
  const name = `${controllerName}:${method.name.replace(/Command$/, '')}`.toLowerCase();
  const [summary = '', ...paragraphs] = (method.doc ?? '').split(/\n\s*\n/);
  return {
    name,
    packageKey,
    summary: summary.replace(/\s+/g, ' ').replace(/\.$/, ''),
    load: () => ({
      description: paragraphs.join('\n\n') || undefined,
      parameters: Object.fromEntries(method.parameters.map((parameter) => [parameter.name, parameterOf(parameter)])),
      async run(values, cli) {
        const { callCommand } = await import('./command-call.ts');
        return callCommand({ name, objectName, method }, values, cli);
      },
    }),
  };
}

function parameterOf({ type, optional, rest, defaultText, doc = '' }: ParameterFact): Parameter {
  const declared = withoutNull(type);
  const single = declared.kind === 'array' ? declared.element : declared;
  const isFlag = single.kind === 'boolean';
  const choices = choicesOf(single);
  return {
    type: isFlag ? 'boolean' : single.kind === 'integer' ? 'integer' : 'string',
    description: [doc, choices && `(${choices.join(', ')})`].filter(Boolean).join(' '),
    required: !(optional || rest || isFlag || isNullable(type)),
    positional: rest,
    multiple: rest || declared.kind === 'array',
    defaultText: /^(?:false|null|undefined|\[\]|''|"")$/.test(defaultText ?? '') ? undefined : defaultText,
  };
}
