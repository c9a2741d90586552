import { Readable } from 'node:stream';
import { Output } from '../../core/console/index.ts';
import { runCommandLine, type RunOptions } from './run.ts';

export interface CommandResult {
  readonly exitCode: number;
  /** What it printed to standard output, without colours. */
  readonly output: string;
  /** Its errors and questions. */
  readonly errorOutput: string;
}

/** Runs a command line in this process, without a terminal. */
export async function runCaptured(
  words: readonly string[],
  options: Omit<RunOptions, 'input' | 'output'>,
  answers: readonly string[] = [],
): Promise<CommandResult> {
  const printed = { output: '', errorOutput: '' };
  const into = (name: keyof typeof printed) => ({ write: (text: string) => (printed[name] += text) });
  const input = Readable.from(answers.map((answer) => `${answer}\n`));
  const output = new Output(into('output'), into('errorOutput'), {});
  const exitCode = await runCommandLine(words, { ...options, input: () => input, output });
  return { exitCode, ...printed };
}
