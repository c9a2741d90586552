import type { Module } from '../kernel/index.ts';
import type { CommandEntry } from './command.ts';

declare module '../kernel/index.ts' {
  interface Contributions {
    /** Commands that need an application. They are listed before any class is loaded. */
    commands: readonly CommandEntry[];
  }
}

export const consoleModule: Module = {
  name: 'console',
  needs: [],
  entryPointBases: () => ['CommandController'],
};
