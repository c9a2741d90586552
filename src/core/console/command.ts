import type { MaybePromise } from '../../base/async/index.ts';
import type { CommandLine } from './command-line.ts';

export const EXIT_SUCCESS = 0;
export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;

/** An argument or option. `dryRun` is typed as `--dry-run`. */
export interface Parameter {
  readonly type: 'string' | 'integer' | 'boolean';
  readonly description: string;
  /** A required parameter is given by position or by name. */
  readonly required?: boolean;
  /** Lets an optional parameter be given by position too. */
  readonly positional?: boolean;
  /** It may be repeated, and by position it takes all that is left. */
  readonly multiple?: boolean;
  /** For the help only. */
  readonly defaultText?: string | undefined;
}

export type Parameters = Readonly<Record<string, Parameter>>;

type SingleValue<P extends Parameter> = { string: string; integer: number; boolean: boolean }[P['type']];

type ValueOf<P extends Parameter> = P extends { multiple: true }
  ? SingleValue<P>[] | (P extends { required: true } ? never : undefined)
  : SingleValue<P> | (P extends { required: true } ? never : undefined);

export type Values<P extends Parameters> = { readonly [Name in keyof P]: ValueOf<P[Name]> };

export interface Command<P extends Parameters = Parameters> {
  /** What `help <command>` prints below the summary. */
  readonly description?: string | undefined;
  readonly parameters: P;
  /** Gives the exit code. None means success. */
  run(values: Values<P>, cli: CommandLine): MaybePromise<number | void>;
}

/** What is known of a command before its code is loaded. */
export interface CommandEntry {
  /** Such as `cache:flush`. */
  readonly name: string;
  readonly summary: string;
  /** Flow's names for it. */
  readonly aliases?: readonly string[];
  /** The package of one of the application's commands. */
  readonly packageKey?: string;
  readonly load: () => MaybePromise<Command>;
}

export function defineCommand<const P extends Parameters>(command: Command<P>): Command {
  return command;
}

export const JSON_OPTION = { type: 'boolean', description: 'Print JSON' } as const;
