import { commonError } from '../../base/errors/index.ts';
import { upperFirst, type Dictionary } from '../../base/values/index.ts';
import { decodeText } from '../../base/text/index.ts';
import type { TemplateFile } from './template-source.ts';

const MAX_FILE_MEGABYTES = 16;

/** Where the standalone engine reads. Paths have forward slashes. */
export interface TemplateStorage {
  has(path: string): boolean;
  read(path: string): string;
  /** The files under a folder, relative to it. */
  list(folder: string): string[];
}

export function memoryStorage(files: Readonly<Dictionary<string>> | ReadonlyMap<string, string>): TemplateStorage {
  const current = (): ReadonlyMap<string, string> => (files instanceof Map ? files : new Map(Object.entries(files)));
  const get = (path: string): string | undefined =>
    files instanceof Map
      ? files.get(path)
      : Object.hasOwn(files, path)
        ? (files as Dictionary<string>)[path]
        : undefined;
  return {
    has: (path) => get(path) !== undefined,
    read: (path) => get(path) ?? '',
    list: (folder) =>
      [...current().keys()].filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length)),
  };
}

/** Node's modules are asked for at run time, so that a bundle for the browser holds none. */
export function diskStorage(): TemplateStorage {
  const { existsSync, readdirSync, readFileSync, statSync } = process.getBuiltinModule('node:fs');
  return {
    has: (path) => existsSync(path) && statSync(path).isFile(),
    read(file) {
      if (statSync(file).size <= MAX_FILE_MEGABYTES * 2 ** 20) return decodeText(readFileSync(file), { file });
      throw commonError('FILE_TOO_LARGE', `The file is larger than ${MAX_FILE_MEGABYTES} MB.`, { file });
    },
    list: (folder) =>
      existsSync(folder)
        ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'))
        : [],
  };
}

/** The templates of one kind. A later root wins over an earlier one. */
export class TemplateFolders {
  readonly #roots: readonly string[];

  constructor(
    private readonly storage: TemplateStorage,
    roots: readonly string[],
    private readonly format: string,
  ) {
    this.#roots = roots.map((root) => (root === '' || root.endsWith('/') ? root : `${root}/`)).reverse();
  }

  find(name: string): TemplateFile | undefined {
    const path = this.candidates(name).find((candidate) => this.storage.has(candidate));
    return path === undefined ? undefined : { id: path, file: path, read: () => this.storage.read(path) };
  }

  /** A name may come from a variable, so none leads out of its root. */
  candidates(name: string): string[] {
    if (name.split(/[/\\]/).includes('..')) return [];
    const fileStart = name.lastIndexOf('/') + 1;
    const withUpperFile = name.slice(0, fileStart) + upperFirst(name.slice(fileStart));
    const spellings = [...new Set([name, upperFirst(name), withUpperFile])];
    const files = spellings.flatMap((base) => [`${base}.fluid.${this.format}`, `${base}.${this.format}`, base]);
    return this.#roots.flatMap((root) => files.map((file) => root + file));
  }

  names(): string[] {
    const suffix = `.${this.format}`;
    const files = this.#roots.flatMap((root) => this.storage.list(root)).filter((file) => file.endsWith(suffix));
    return files.map((file) => file.slice(0, -suffix.length).replace(/\.fluid$/, ''));
  }

  explainMissing(name: string): { tried: string[]; names: string[] } {
    return { tried: this.candidates(name), names: this.names() };
  }
}
