import { inspect } from 'node:util';
import { MillraceError } from '../../base/errors/index.ts';
import { framesOf } from '../../base/files/index.ts';
import type { CommandLine } from './command-line.ts';
import { EXIT_FAILURE, EXIT_USAGE } from './command.ts';
import type { Style } from './output.ts';

/** Prints an error to standard error, and gives the exit code for it. */
export function reportFailure(error: unknown, cli: CommandLine): number {
  cli.output.errorLine(describeFailure(error, cli));
  const isUsage = error instanceof MillraceError && error.code.startsWith('COMMAND_') && error.status === 400;
  return isUsage ? EXIT_USAGE : EXIT_FAILURE;
}

/** A deliberate error says where the fault is. Any other needs its stack. */
export function describeFailure(error: unknown, cli: CommandLine, label: 'Error' | 'Warning' = 'Error'): string {
  if (!(error instanceof MillraceError)) return inspect(error);
  const { output } = cli;
  const style = (name: Style, text: string): string => output.style(name, text, output.stderr);
  const ownFrame = error.file === undefined ? framesOf(error).find(({ isOwn }) => isOwn) : undefined;
  const place = cli.placeOf(ownFrame ?? error);
  const lines = [
    `${style(label === 'Error' ? 'red' : 'yellow', `${label}:`)} ${error.reason} ${style('dim', `[${error.code}]`)}`,
    place && `  in ${place}`,
    error.excerpt,
    error.hint && `${style('cyan', 'Hint:')} ${error.hint}`,
  ];
  return lines.filter(Boolean).join('\n');
}
