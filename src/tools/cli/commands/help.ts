import { Kernel } from '../../../core/kernel/index.ts';
import { frameworkManifest } from '../../../core/packages/index.ts';
import {
  defineCommand,
  describeFailure,
  isPositional,
  JSON_OPTION,
  optionName,
  type Command,
  type CommandEntry,
  type CommandLine,
  type Parameter,
} from '../../../core/console/index.ts';
import { CommandCatalog } from '../command-catalog.ts';

type NamedParameter = readonly [name: string, parameter: Parameter];

export const helpOn = (builtIn: readonly CommandEntry[]): Command =>
  defineCommand({
    parameters: {
      command: { type: 'string', description: 'A command, or a group such as "cache"', positional: true },
      json: JSON_OPTION,
    },
    async run({ command, json }, cli) {
      const catalog = await CommandCatalog.of(cli, builtIn);
      const listed = command === undefined ? catalog.entries : catalog.inGroup(command);
      if (listed.length === 0) return showCommand(catalog, catalog.find(command!), cli, json);
      if (json) cli.output.json(listed.map((entry) => summarise(catalog, entry)));
      else listCommands(catalog, listed, cli);
      if (catalog.failure === undefined) return;
      cli.output.errorLine("\nThe application's own commands could not be read.");
      cli.output.errorLine(describeFailure(catalog.failure, cli, 'Warning'));
    },
  });

export const version = defineCommand({
  parameters: {},
  run: (_, { output }) => output.line(frameworkManifest().version),
});

function summarise(catalog: CommandCatalog, entry: CommandEntry): Omit<CommandEntry, 'load'> {
  const { summary, packageKey, aliases } = entry;
  return { name: catalog.shortNameOf(entry), summary, packageKey, aliases };
}

function listCommands(catalog: CommandCatalog, entries: readonly CommandEntry[], cli: CommandLine): void {
  const { output } = cli;
  const context = cli.hasApplication ? ` (${new Kernel(cli.applicationOptions).context})` : '';
  output.line(`${output.style('bold', 'Millrace')} ${frameworkManifest().version}${context}`);
  output.line('\nUsage: millrace [--context <context>] <command> [options]');
  const width = Math.max(...entries.map((entry) => catalog.shortNameOf(entry).length));
  for (const owner of new Set(entries.map(({ packageKey }) => packageKey))) {
    output.line(`\n${output.style('bold', owner ?? 'Built in')}`);
    const owned = entries.filter(({ packageKey }) => packageKey === owner);
    const rows = owned.map((entry) => [output.style('green', catalog.shortNameOf(entry).padEnd(width)), entry.summary]);
    output.table(rows, undefined, '  ');
  }
  output.line('\nNames can be shortened while they stay unambiguous. `millrace help <command>` describes one.');
}

async function showCommand(
  catalog: CommandCatalog,
  entry: CommandEntry,
  cli: CommandLine,
  json = false,
): Promise<void> {
  const { output } = cli;
  const { description, parameters } = await entry.load();
  if (json) return output.json({ ...summarise(catalog, entry), description, parameters });
  const all = Object.entries(parameters);
  const positional = all.filter(([, parameter]) => isPositional(parameter));
  const options = all.filter(([, parameter]) => !isPositional(parameter));
  const usage = ['millrace', catalog.shortNameOf(entry), ...positional.map(placeholderOf), options[0] && '[options]'];
  const section = (title: string, members: NamedParameter[], label: (member: NamedParameter) => string): void => {
    if (members.length === 0) return;
    output.line(`\n${output.style('bold', title)}`);
    const rows = members.map((member) => [output.style('green', label(member)), explanationOf(member[1])]);
    output.table(rows, undefined, '  ');
  };

  if (entry.summary) output.line(`${entry.summary}\n`);
  output.line(`${output.style('bold', 'Usage:')} ${usage.filter(Boolean).join(' ')}`);
  section('Arguments:', positional, ([name]) => optionName(name).slice(2));
  section('Options:', options, ([name, { type }]) => optionName(name) + VALUE_LABELS[type]);
  if (description) output.paragraph(`\n${description}`);
  if (entry.aliases) output.paragraph(`\nAlso known by Flow's name: ${entry.aliases.join(', ')}`);
}

const VALUE_LABELS = { string: ' <value>', integer: ' <number>', boolean: '' };

function placeholderOf([name, { required, multiple }]: NamedParameter): string {
  const placeholder = `<${optionName(name).slice(2)}>${multiple ? '...' : ''}`;
  return required ? placeholder : `[${placeholder}]`;
}

function explanationOf(parameter: Parameter): string {
  const { description, defaultText, multiple } = parameter;
  const notes = [
    multiple && !isPositional(parameter) && '(may be repeated)',
    defaultText && `(default: ${defaultText})`,
  ];
  return [description, ...notes].filter(Boolean).join(' ');
}
