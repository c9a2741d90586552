import { didYouMean } from '../../base/errors/index.ts';
import { FRAMEWORK_PACKAGE_KEY } from '../../core/packages/index.ts';
import { cliError, type CommandEntry, type CommandLine } from '../../core/console/index.ts';
import { applicationCommands } from './application-commands.ts';

type Comparison = (part: string, typed: string) => boolean;

/** For those of Flow's commands that have no counterpart with the same arguments. */
const FLOW_COMMAND_HINTS: ReadonlyMap<string, string> = new Map([
  ['doctrine:migrationexecute', 'Use `migration:run --version <version>` or `migration:rollback`.'],
  ['doctrine:entitystatus', '`schema:validate` checks the entities and compares the database with them.'],
  ['package:rescan', 'There is no need: packages are found at each start.'],
  ['core:compile', 'There are no proxy classes. `millrace build` compiles for Production.'],
  ['kickstart:repository', '`kickstart:model` writes the repository too.'],
]);

const isEqual: Comparison = (part, typed) => part === typed;
const isShortened: Comparison = (part, typed) => typed !== '' && part.startsWith(typed);

/** The built-in commands and the application's, by the names that can be typed for them. */
export class CommandCatalog {
  /** @param failure Why the application's commands are not among the entries. */
  constructor(
    readonly entries: readonly CommandEntry[],
    readonly failure?: unknown,
  ) {}

  static async of(cli: CommandLine, builtIn: readonly CommandEntry[]): Promise<CommandCatalog> {
    if (!cli.hasApplication) return new CommandCatalog(builtIn);
    try {
      const ofModules = (await cli.kernel()).contributions('commands').flat();
      return new CommandCatalog([...builtIn, ...ofModules, ...(await applicationCommands(cli))]);
    } catch (failure) {
      return new CommandCatalog(builtIn, failure);
    }
  }

  find(typed: string): CommandEntry {
    const found = this.#matching(typed);
    if (found.length === 1) return found[0]!;
    if (found.length > 1) {
      const names = found.map((entry) => this.shortNameOf(entry)).join(', ');
      throw cliError('COMMAND_AMBIGUOUS', `"${typed}" fits several commands: ${names}.`);
    }
    if (this.failure !== undefined) throw this.failure;
    throw cliError('COMMAND_UNKNOWN', `There is no command "${typed}".`, { hint: this.#hintFor(typed) });
  }

  /** The name with as little of the package key as tells it from the others. */
  shortNameOf(entry: CommandEntry): string {
    if (entry.packageKey === undefined) return entry.name;
    const names = [entry.name, ...packageNamesOf(entry).map((packageName) => `${packageName}:${entry.name}`)];
    const isOwn = (found: CommandEntry[]): boolean => found.length === 1 && found[0] === entry;
    return names.find((name) => isOwn(this.#matching(name))) ?? names.at(-1)!;
  }

  /** The commands whose names start with `group:`. */
  inGroup(group: string): CommandEntry[] {
    return this.entries.filter(({ name }) => name.startsWith(`${normalise(group).replace(/:$/, '')}:`));
  }

  /** A whole name comes before one of Flow's, and both before a shortened one. */
  #matching(typed: string): CommandEntry[] {
    const builtIn = this.entries.filter(({ name, packageKey }) => packageKey === undefined && name === typed);
    const attempts = [
      () => builtIn,
      () => this.entries.filter((entry) => fits(entry, entry.name, typed, isEqual)),
      () => this.entries.filter((entry) => entry.aliases?.some((alias) => fits(entry, alias, typed, isEqual))),
      () => this.entries.filter((entry) => fits(entry, entry.name, typed, isShortened)),
    ];
    return attempts.map((attempt) => attempt()).find((found) => found.length > 0) ?? [];
  }

  #hintFor(typed: string): string {
    const group = this.inGroup(typed).map((entry) => this.shortNameOf(entry));
    if (group.length > 0) return `Choose one of ${group.join(', ')}.`;
    const names = this.entries.flatMap((entry) => [this.shortNameOf(entry), ...(entry.aliases ?? [])]);
    const flowName = normalise(typed).replace(/^(?:neos\.)?flow:/, '');
    return FLOW_COMMAND_HINTS.get(flowName) ?? didYouMean(typed, names) ?? '`millrace help` lists the commands.';
  }
}

function fits(entry: CommandEntry, name: string, typed: string, compare: Comparison): boolean {
  const [parts, typedParts] = [normalise(name).split(':'), normalise(typed).split(':')];
  if (typedParts.length === 3 && !packageNamesOf(entry).includes(typedParts.shift()!)) return false;
  return parts.length === typedParts.length && parts.every((part, index) => compare(part, typedParts[index]!));
}

/** `Acme.Blog` gives `blog` and `acme.blog`. */
function packageNamesOf({ packageKey = FRAMEWORK_PACKAGE_KEY }: CommandEntry): string[] {
  const parts = packageKey.toLowerCase().split('.');
  return parts.map((_, index) => parts.slice(-1 - index).join('.'));
}

function normalise(name: string): string {
  return name.toLowerCase().replace(/(?<=\w)-/g, '');
}
