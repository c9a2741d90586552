import { ExecutionSlot } from '../../base/execution/index.ts';
import type { ConsoleOutput } from './console-output.ts';
import { cliError } from './errors.ts';

export const currentOutput = new ExecutionSlot<ConsoleOutput>('The output of a command');

export class Quit extends Error {
  constructor(readonly exitCode: number) {
    super('The command has called quit().');
  }
}

/** Each public method `…Command` is a command: `PostCommandController.importCommand()` is `post:import`. */
export abstract class CommandController {
  /** Tables, JSON, questions and progress. */
  protected get output(): ConsoleOutput {
    const output = currentOutput.get();
    if (output) return output;
    throw cliError('COMMAND_NOT_RUNNING', `${this.constructor.name} has no output, because no command is running.`, {
      hint: 'In a test, run it with application.runCommand([…]).',
    });
  }

  /** Prints a line. Tags such as `<b>` style it, and the values fill its `%s` and `%d` as they are. */
  protected outputLine(text = '', values: readonly unknown[] = []): void {
    this.output.outputLine(text, values);
  }

  /** Like `outputLine`, wrapped to the terminal's width. */
  protected outputFormatted(text = '', values: readonly unknown[] = [], leftPadding = 0): void {
    this.output.outputFormatted(text, values, leftPadding);
  }

  /** Ends the command. Its changes so far are written. */
  protected quit(exitCode = 0): never {
    throw new Quit(exitCode);
  }
}
