import { didYouMean, type MillraceError } from '../../base/errors/index.ts';
import type { Parameter, Parameters, Values } from './command.ts';
import { cliError } from './errors.ts';

const TRUE_WORDS = ['true', 'yes', 'y', 'on', '1'];
const FALSE_WORDS = ['false', 'no', 'n', 'off', '0'];
const OPTION = /^--?([a-z][^=]*)(?:=(.*))?$/is;

type Value = string | number | boolean;

/** `dryRun` gives `--dry-run`. */
export function optionName(name: string): string {
  return `--${name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase()}`;
}

export function isPositional({ required, positional }: Parameter): boolean {
  return Boolean(required || positional);
}

/** `--roles A,B --roles C` gives all three. */
export function commaSeparated(values: readonly string[] = []): string[] {
  return values.flatMap((value) => value.split(',').map((each) => each.trim())).filter(Boolean);
}

/** Reads the words after a command's name. Whatever follows `--` is given by position. */
export function parseArguments(command: string, parameters: Parameters, words: readonly string[]): Values<Parameters> {
  const refuse = (reason: string, hint?: string): MillraceError =>
    cliError('COMMAND_ARGUMENT_INVALID', reason, { hint: hint ?? `See \`millrace help ${command}\`.` });
  const given = new Map<string, Value[]>();
  const add = (name: string, text: string): void => {
    const { type, multiple } = parameters[name]!;
    const value = convert(text, type);
    if (value === undefined) throw refuse(`${optionName(name)} takes ${EXPECTED[type]}, not "${text}".`);
    if (given.has(name) && !multiple) throw refuse(`${optionName(name)} is given twice.`);
    given.set(name, [...(given.get(name) ?? []), value]);
  };

  const rest = [...words];
  const unnamed: string[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, typed, inline] = OPTION.exec(word) ?? [];
    if (typed === undefined) {
      unnamed.push(...(word === '--' ? rest.splice(0) : [word]));
      continue;
    }
    const name = parameterNamed(parameters, typed);
    const negated = typed.startsWith('no-') && inline === undefined && parameterNamed(parameters, typed.slice(3));
    if (name === undefined && negated && parameters[negated]!.type === 'boolean') add(negated, 'false');
    else if (name === undefined) {
      const suggestion = didYouMean(`--${typed}`, Object.keys(parameters).map(optionName));
      throw refuse(`${command} has no option --${typed}.`, suggestion);
    } else if (inline !== undefined) add(name, inline);
    else if (parameters[name]!.type === 'boolean') add(name, toBoolean(rest[0]) === undefined ? 'true' : rest.shift()!);
    else if (rest[0] === undefined || rest[0].startsWith('--')) throw refuse(`${optionName(name)} needs a value.`);
    else add(name, rest.shift()!);
  }

  for (const [name, parameter] of Object.entries(parameters)) {
    if (!isPositional(parameter) || (given.has(name) && !parameter.multiple)) continue;
    for (const text of unnamed.splice(0, parameter.multiple ? Infinity : 1)) add(name, text);
    if (parameter.required && !given.has(name)) throw refuse(`${command} needs <${optionName(name).slice(2)}>.`);
  }
  if (unnamed.length > 0) throw refuse(`${command} has no use for the argument "${unnamed[0]}".`);
  const entries = [...given].map(([name, values]) => [name, parameters[name]!.multiple ? values : values[0]]);
  return Object.fromEntries(entries) as Values<Parameters>;
}

/** `--dry-run`, `--dryRun` and `--dryrun` are the same, and so is `-d` while no other parameter starts with it. */
function parameterNamed(parameters: Parameters, typed: string): string | undefined {
  const wanted = typed.replaceAll('-', '').toLowerCase();
  const names = Object.keys(parameters);
  const initials = names.filter((name) => name[0] === typed);
  return names.find((name) => name.toLowerCase() === wanted) ?? (initials.length === 1 ? initials[0] : undefined);
}

const EXPECTED = { string: 'a text', integer: 'a whole number', boolean: 'true or false' };

function convert(text: string, type: Parameter['type']): Value | undefined {
  if (type === 'boolean') return toBoolean(text);
  if (type === 'integer') return /^[-+]?\d{1,15}$/.test(text) ? Number(text) : undefined;
  return text;
}

function toBoolean(text = ''): boolean | undefined {
  return TRUE_WORDS.includes(text.toLowerCase()) ? true : FALSE_WORDS.includes(text.toLowerCase()) ? false : undefined;
}
