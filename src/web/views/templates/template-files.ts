import { readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MillraceError } from '../../../base/errors/index.ts';
import { isMissingFile, readTextFile } from '../../../base/files/index.ts';
import type { TemplateFile } from '../../../fluid/index.ts';
import type { ResourcePaths } from '../../../core/packages/index.ts';

/** The files behind template paths, which are `resource://` URIs, absolute, or relative to the application. */
export class TemplateFiles {
  constructor(
    private readonly resourcePaths: Pick<ResourcePaths, 'resolve'>,
    private readonly rootPath: string,
  ) {}

  /** The first path that is a file. Its id changes when the file does. */
  firstOf(paths: readonly string[]): TemplateFile | undefined {
    for (const path of paths) {
      const found = this.#unlessMissing(path, (file) => {
        const stats = statSync(file, { throwIfNoEntry: false });
        return stats?.isFile() ? { id: `${file}@${stats.mtimeMs}`, file, read: () => readTextFile(file) } : undefined;
      });
      if (found) return found;
    }
    return undefined;
  }

  /** The files below a folder, relative to it. */
  namesIn(folder: string): string[] {
    const names = this.#unlessMissing(folder, (path) => readdirSync(path, { recursive: true, encoding: 'utf8' }));
    return (names ?? []).map((name) => name.replaceAll('\\', '/'));
  }

  #unlessMissing<T>(path: string, read: (file: string) => T): T | undefined {
    try {
      return read(resolve(this.rootPath, this.resourcePaths.resolve(path)));
    } catch (error) {
      // A root may name a theme that is not installed.
      const isUninstalled = error instanceof MillraceError && error.code === 'RESOURCE_PACKAGE_UNKNOWN';
      if (isUninstalled || isMissingFile(error)) return undefined;
      throw error;
    }
  }
}
