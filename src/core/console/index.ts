export { commaSeparated, isPositional, optionName, parseArguments } from './arguments.ts';
export { CommandController, currentOutput, Quit } from './command-controller.ts';
export { CommandLine, type CommandLineOptions } from './command-line.ts';
export {
  defineCommand,
  EXIT_FAILURE,
  EXIT_SUCCESS,
  JSON_OPTION,
  type Command,
  type CommandEntry,
  type Parameter,
} from './command.ts';
export { ConsoleOutput } from './console-output.ts';
export { cliError } from './errors.ts';
export { describeFailure, reportFailure } from './failure.ts';
export type { Cell } from './layout.ts';
export { consoleModule } from './module.ts';
export type { OutputStream } from './output-stream.ts';
export { Output, type Style } from './output.ts';
export { counted } from './wording.ts';
