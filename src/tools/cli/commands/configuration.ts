import { didYouMean, MillraceError } from '../../../base/errors/index.ts';
import {
  configurationManager,
  type ConfigurationManager,
  type Explanation,
} from '../../../core/configuration/index.ts';
import {
  cliError,
  counted,
  defineCommand,
  describeFailure,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
  type CommandLine,
} from '../../../core/console/index.ts';
import { yamlLines } from '../yaml-lines.ts';

const MAX_ALIGNED_WIDTH = 60;

export const configurationShow = defineCommand({
  description:
    'Prints YAML. With --path, a comment gives the file and line behind each value, the placeholder that it came ' +
    'from, and the values that it overrides. Secrets are shown as they are.',
  parameters: {
    type: { type: 'string', description: 'See configuration:listtypes', defaultText: 'Settings' },
    path: { type: 'string', description: 'Only this part, such as Neos.Flow.http', positional: true },
    origins: { type: 'boolean', description: 'Say where each value was set', defaultText: 'with --path' },
    json: JSON_OPTION,
  },
  async run({ type: typed = 'Settings', path, origins = path !== undefined, json }, cli) {
    const [manager, type] = await managerFor(typed, cli);
    const keys = keysIn(manager.getConfiguration(type), path ?? '', type);
    const value = manager.getConfiguration(type, keys);
    const explanations = origins ? manager.explain(type, keys) : [];
    if (json) return cli.output.json(origins ? { type, path: keys, value, origins: explanations } : value);
    const byPath = new Map(explanations.map((each) => [JSON.stringify(each.path), each]));
    const lines = yamlLines(value, keys);
    const widths = lines.map(({ text }) => text.length).filter((width) => width <= MAX_ALIGNED_WIDTH);
    const width = widths.reduce((a, b) => Math.max(a, b), 0);
    for (const line of lines) {
      const notes = notesOn(byPath.get(JSON.stringify(line.path)), cli).map((note) =>
        cli.output.style('dim', `# ${note}`),
      );
      if (notes.length === 0) cli.output.line(line.text);
      notes.forEach((note, index) => cli.output.line(`${(index === 0 ? line.text : '').padEnd(width)}  ${note}`));
    }
  },
});

export const configurationListTypes = defineCommand({
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const { types } = configurationManager(await cli.boot());
    if (json) return cli.output.json(types);
    cli.output.table(
      types.map(({ name, processing, allowSplitSource }) => [name, processing, allowSplitSource ? 'yes' : 'no']),
      ['Type', 'Processing', 'Split files'],
    );
  },
});

export const configurationValidate = defineCommand({
  description: "Reads all YAML and checks the settings against the packages' schemas. `millrace check` finds more.",
  parameters: { json: JSON_OPTION },
  async run({ json }, cli) {
    const problems = await problemsOf(cli);
    if (json) {
      cli.output.json(
        problems.map(({ code, reason, file, line, hint }) => ({ code, message: reason, file, line, hint })),
      );
    } else if (problems.length === 0) {
      cli.output.line(`The configuration of ${(await cli.kernel()).context} is valid.`);
    } else {
      for (const problem of problems) cli.output.errorLine(`${describeFailure(problem, cli)}\n`);
      cli.output.errorLine(`Found ${counted(problems.length, 'problem')}.`);
    }
    return problems.length === 0 ? EXIT_SUCCESS : EXIT_FAILURE;
  },
});

/** Packages register their own types and constants when they boot, so files that load are checked after that. */
async function problemsOf(cli: CommandLine): Promise<MillraceError[]> {
  const manager = configurationManager(await cli.kernel());
  try {
    await cli.boot();
    return manager.check();
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    const others = manager.check().filter(({ file, line }) => file !== error.file || line !== error.line);
    return [error, ...others];
  }
}

/** The configuration is often asked for because it keeps the application from booting, so that is only tried. */
async function managerFor(typed: string, cli: CommandLine): Promise<[ConfigurationManager, type: string]> {
  const manager = configurationManager(await cli.kernel());
  const failure: unknown = await cli.boot().then(
    () => undefined,
    (error: unknown) => error,
  );
  const type = manager.types.find(({ name }) => name.toLowerCase() === typed.toLowerCase()) ?? manager.typeOf(typed);
  manager.getConfiguration(type.name);
  if (failure !== undefined) cli.output.errorLine(`${describeFailure(failure, cli, 'Warning')}\n`);
  return [manager, type.name];
}

/** A key may have dots of its own, as package keys in Objects.yaml and roles in Policy.yaml do. */
function keysIn(value: unknown, path: string, type: string, passed: readonly string[] = []): string[] {
  if (path === '') return [...passed];
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  const fitting = entries.filter(([key]) => path === key || path.startsWith(`${key}.`));
  const [key, inner] = fitting.toSorted(([a], [b]) => b.length - a.length)[0] ?? [];
  if (key !== undefined) return keysIn(inner, path.slice(key.length + 1), type, [...passed, key]);
  const keys = entries.map(([name]) => name);
  const known = keys.length > 0 ? `There are ${keys.slice(0, 20).join(', ')}.` : undefined;
  throw cliError('COMMAND_FAILED', `Nothing is set at ${[...passed, path].join('.')} in ${type}.`, {
    hint: didYouMean(path.split('.')[0]!, keys) ?? known,
  });
}

function notesOn(explanation: Explanation | undefined, cli: CommandLine): string[] {
  if (explanation === undefined) return [];
  const { value, source, overridden } = explanation;
  const written = typeof source === 'string' && source !== value ? `, from ${JSON.stringify(source)}` : '';
  return [
    cli.placeOf(explanation) + written,
    ...overridden.map((earlier) => `  overrides ${JSON.stringify(earlier.value)} in ${cli.placeOf(earlier)}`),
  ];
}
