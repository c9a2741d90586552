import { basename, sep } from 'node:path';
import type { Attempt, MillraceError } from '../../base/errors/index.ts';
import { namesInFolder } from '../../base/files/index.ts';
import { configurationError } from './errors.ts';
import type { ParseCache } from './parse-cache.ts';
import { isPacked } from './parsed.ts';
import { treeFromParsed, type Tree } from './tree.ts';

/** Lists each configuration folder once, however many types look into it. */
export class FolderIndex {
  readonly #names = new Map<string, readonly string[]>();

  /** @param context Such as `Production/Live`, or empty for the folder itself. */
  list(configurationPath: string, context: string): { folder: string; names: readonly string[] } {
    let folder = configurationPath;
    let names = this.#namesIn(folder);
    for (const part of context === '' ? [] : context.split('/')) {
      if (!names.includes(part)) return { folder, names: [] };
      folder += sep + part;
      names = this.#namesIn(folder);
    }
    return { folder, names };
  }

  #namesIn(folder: string): readonly string[] {
    if (!this.#names.has(folder)) this.#names.set(folder, namesInFolder(folder));
    return this.#names.get(folder)!;
  }
}

/** Reads the files of one configuration type. */
export class Sources {
  /** What the checks report, although the configuration loads. */
  readonly warnings: MillraceError[] = [];

  constructor(
    private readonly folders: FolderIndex,
    private readonly cache: ParseCache,
    private readonly allowSplitSource: boolean,
    private readonly attempt: Attempt,
  ) {}

  /** A new tree for `<name>.yaml`, and then one for each `<name>.*.yaml`. */
  read(configurationPath: string, context: string, name: string): Tree[] {
    const { folder, names } = this.folders.list(configurationPath, context);
    const files: string[] = [];
    for (const candidate of names) {
      const rest = candidate.startsWith(name) ? /^(\..*)?\.ya?ml$/.exec(candidate.slice(name.length)) : null;
      if (!rest || (rest[1] !== undefined && !this.allowSplitSource)) continue;
      const file = folder + sep + candidate;
      if (rest[1] === undefined) files.unshift(file);
      else files.push(file);
    }
    return files.map((file) => this.attempt(() => this.#treeOf(file))).filter((tree) => tree !== undefined);
  }

  #treeOf(file: string): Tree | undefined {
    if (file.endsWith('.yml')) {
      const hint = `Rename it to ${basename(file, '.yml')}.yaml.`;
      throw configurationError('CONFIGURATION_FILE_EXTENSION', 'The file ends in ".yml".', { file, line: 1, hint });
    }
    const parsed = this.cache.parse(file);
    if (parsed == null) return undefined;
    if (isPacked(parsed)) return treeFromParsed(parsed, { file, line: 1 });
    if (!this.warnings.some((warning) => warning.file === file)) {
      const details = { file, line: 1, hint: 'A key needs a colon and a space after it.' };
      const reason = 'The file holds a single value instead of a map or list, and is ignored.';
      this.warnings.push(configurationError('CONFIGURATION_FILE_IGNORED', reason, details));
    }
    return undefined;
  }
}
