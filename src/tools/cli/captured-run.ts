import { Readable } from 'node:stream';
import type { CommandLineOptions } from '../../core/console/command-line.ts';
import { Output } from '../../core/console/output.ts';
import { runCommandLine } from './run.ts';

export interface CommandResult {
  readonly exitCode: number;
  /** What it printed to standard output, without colours. */
  readonly output: string;
  /** Its errors and questions. */
  readonly errorOutput: string;
}

/** @internal Runs a command line in this process, without a terminal. */
export async function runCaptured(
  words: readonly string[],
  options: Omit<CommandLineOptions, 'input' | 'output'>,
  answers: readonly string[] = [],
): Promise<CommandResult> {
  const printed = { output: '', errorOutput: '' };
  const into = (name: keyof typeof printed) => ({ write: (text: string) => (printed[name] += text) });
  const input = Readable.from(answers.map((answer) => `${answer}\n`));
  const output = new Output(into('output'), into('errorOutput'), {});
  const exitCode = await runCommandLine(words, { ...options, input: () => input, output });
  return { exitCode, ...printed };
}
