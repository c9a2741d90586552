import { join, relative, sep } from 'node:path';
import { watch, type FSWatcher } from 'chokidar';
import { MillraceError } from '../../base/errors/index.ts';
import { localPackages, PackageManager } from '../../core/packages/index.ts';

/** What an application writes or serves, and what belongs to tools. */
const IGNORED = /^(?:Data|Build|Web|Tests)(?:\/|$)|(?:^|\/)(?:\.[^/]*|node_modules|Resources\/Public)(?:\/|$)/;
const READ_AT_BOOT = [
  /(?<!\.test|\.spec)\.m?[jt]s$/,
  /(?:^|\/)(?:package|composer|tsconfig[^/]*)\.json$/,
  /(?:^|\/)(?:Classes|Configuration|Migrations|Resources\/Private)\/.*\.(?:json|ya?ml|xlf|sql)$/,
];

/** Reports changes to the files that an application reads only when it boots. Templates are read again by themselves. */
export class SourceWatcher {
  readonly #folders: Set<string>;
  readonly #watcher: FSWatcher;

  constructor(
    private readonly rootPath: string,
    onChange: (file: string) => void,
    onError: (error: unknown) => void,
  ) {
    this.#folders = new Set([rootPath, ...this.#packagesElsewhere()]);
    const ignored = (path: string): boolean => this.#relativePathsOf(path).every((each) => IGNORED.test(each));
    this.#watcher = watch([...this.#folders], { ignored, ignoreInitial: true, ignorePermissionErrors: true });
    this.#watcher.on('error', onError).on('all', (_, file) => {
      if (!this.#relativePathsOf(file).some((path) => READ_AT_BOOT.some((pattern) => pattern.test(path)))) return;
      if (file.endsWith('package.json')) this.#followPackages();
      onChange(file);
    });
  }

  async ready(): Promise<void> {
    await new Promise<void>((resolve) => this.#watcher.once('ready', resolve));
  }

  close(): Promise<void> {
    return this.#watcher.close();
  }

  #followPackages(): void {
    const added = this.#packagesElsewhere().filter((path) => !this.#folders.has(path));
    for (const path of added) this.#folders.add(path);
    if (added.length > 0) this.#watcher.add(added);
  }

  /** Those that npm has linked from a folder outside the application. */
  #packagesElsewhere(): string[] {
    const { rootPath } = this;
    try {
      return localPackages(PackageManager.discover(rootPath), rootPath)
        .map(({ path }) => path)
        .filter((path) => !path.startsWith(join(rootPath, sep)));
    } catch (error) {
      // The application reports a broken manifest when it boots.
      if (error instanceof MillraceError) return [];
      throw error;
    }
  }

  #relativePathsOf(file: string): string[] {
    const paths = [...this.#folders].map((folder) => relative(folder, file).replaceAll(sep, '/'));
    return paths.filter((path) => !/^\.\.(?:\/|$)/.test(path));
  }
}
