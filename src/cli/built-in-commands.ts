import type { CommandEntry } from './command.ts';

/** In the order in which the help lists them. A command's code is loaded only when it is needed. */
export const builtInCommands: readonly CommandEntry[] = [
  {
    name: 'package:list',
    summary: 'List the packages in the order in which they load',
    load: async () => (await import('./commands/package.ts')).packageList,
  },
];
