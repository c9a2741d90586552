import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cliError, type CommandLine } from '../../core/console/index.ts';

/** Contents by path. */
export type Files = Readonly<Record<string, string>>;

/**
 * Writes all the files or, if one of them exists, none.
 * @param supporting Files that the others need. One that exists is kept.
 */
export function writeScaffold(cli: CommandLine, folder: string, files: Files, supporting: Files = {}): void {
  const exists = (path: string): boolean => lstatSync(join(folder, path), { throwIfNoEntry: false }) !== undefined;
  const placeOf = (path: string): string => cli.placeOf({ file: join(folder, path) });
  const taken = Object.keys(files).filter(exists);
  if (taken.length > 0) {
    throw cliError(
      'KICKSTART_FILE_EXISTS',
      `Nothing was written, because this exists already: ${taken.map(placeOf).join(', ')}`,
      {
        hint: 'Choose another name, or move what is there out of the way.',
      },
    );
  }
  const missing = Object.entries(supporting).filter(([path]) => !exists(path));
  for (const [path, content] of [...Object.entries(files), ...missing]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { flag: 'wx' });
    cli.output.line(`${cli.output.style('green', 'Created')} ${placeOf(path)}`);
  }
}

export function within(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}
