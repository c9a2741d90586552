import {
  cliError,
  CommandLine,
  EXIT_SUCCESS,
  parseArguments,
  reportFailure,
  type CommandEntry,
  type CommandLineOptions,
} from '../../core/console/index.ts';
import { builtInCommands } from './built-in-commands.ts';

export type RunOptions = Omit<CommandLineOptions, 'loadModules'>;

const HELP_OPTIONS = ['--help', '-h'];

/** Runs what was typed after `millrace`, reports any failure, and gives the exit code. */
export async function runCommandLine(typed: readonly string[], given: RunOptions): Promise<number> {
  const options = { ...given, loadModules: async () => (await import('../../application/index.ts')).modules };
  let cli = new CommandLine(options);
  let exitCode: number;
  try {
    const { words, context } = withoutContext(typed);
    if (context !== undefined) cli = new CommandLine({ ...options, application: { ...options.application, context } });
    exitCode = await dispatch(words, cli);
  } catch (error) {
    exitCode = reportFailure(error, cli);
  }
  try {
    await cli.shutdown();
  } catch (error) {
    exitCode = reportFailure(error, cli);
  }
  return exitCode;
}

async function dispatch([name = 'help', ...words]: readonly string[], cli: CommandLine): Promise<number> {
  if (name === '--version' || name === '-v') return dispatch(['version'], cli);
  if (HELP_OPTIONS.includes(name)) return dispatch(['help', ...words], cli);
  const options = words.slice(0, words.includes('--') ? words.indexOf('--') : undefined);
  if (options.some((word) => HELP_OPTIONS.includes(word))) return dispatch(['help', name], cli);

  const entry = builtInNamed(name) ?? (await findAmongAll(name, cli));
  const command = await entry.load();
  return (await command.run(parseArguments(entry.name, command.parameters, words), cli)) ?? EXIT_SUCCESS;
}

function builtInNamed(name: string | undefined): CommandEntry | undefined {
  return builtInCommands.find((entry) => entry.name === name);
}

async function findAmongAll(name: string, cli: CommandLine): Promise<CommandEntry> {
  const { CommandCatalog } = await import('./command-catalog.ts');
  return (await CommandCatalog.of(cli, builtInCommands)).find(name);
}

/** `--context` stands before any command or after a built-in one. The application's may have an option of that name. */
function withoutContext(typed: readonly string[]): { words: readonly string[]; context?: string } {
  const index = typed.findIndex((word) => word === '--' || /^--context(?:=|$)/.test(word));
  if (index < 0 || typed[index] === '--' || (index > 0 && !builtInNamed(typed[0]))) return { words: typed };
  const inline = typed[index]!.split('=')[1];
  const context = inline ?? typed[index + 1];
  if (!context) throw cliError('COMMAND_ARGUMENT_INVALID', '--context needs a value, such as Production.');
  return { words: typed.toSpliced(index, inline === undefined ? 2 : 1), context };
}
