export { CommandController } from './command-controller.ts';
export type { ConsoleOutput } from './console-output.ts';
