import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { MillraceError, problemsIn } from '../../base/errors/index.ts';
import { normalizeLocale } from '../../base/text/index.ts';
import { namesInFolder } from '../../base/files/index.ts';
import { MessageCatalog } from './message-catalog.ts';
import { readXliff } from './xliff.ts';

/** A folder with one folder for each locale. */
export interface TranslationRoot {
  readonly path: string;
  /** The package that its files belong to, unless they name another. */
  readonly packageKey: string;
}

/** Finds the XLIFF files of all packages, and reads those of a locale when it is first asked for. */
export class TranslationFiles {
  readonly #folders = new Map<string, TranslationRoot[]>();
  readonly #catalogs = new Map<string, Map<string, MessageCatalog | MillraceError>>();

  /** @param roots Later ones override earlier ones. */
  constructor(roots: readonly TranslationRoot[]) {
    for (const { path, packageKey } of roots) {
      for (const name of namesInFolder(path)) {
        const locale = normalizeLocale(name);
        if (locale) this.#folders.set(locale, [...this.#foldersOf(locale), { path: join(path, name), packageKey }]);
      }
    }
  }

  /** Those that have a folder. */
  get locales(): string[] {
    return [...this.#folders.keys()];
  }

  /** The locales that have a folder, apart from those that only the given package has. */
  localesBeyond(packageKey: string): string[] {
    return this.locales.filter((locale) => this.#foldersOf(locale).some((folder) => folder.packageKey !== packageKey));
  }

  catalog(locale: string, packageKey: string, sourceName: string): MessageCatalog | undefined {
    if (!this.#folders.has(locale)) return undefined;
    if (!this.#catalogs.has(locale)) this.#catalogs.set(locale, this.#read(locale));
    const found = this.#catalogs.get(locale)!.get(keyOf(packageKey, sourceName));
    if (found instanceof MillraceError) throw found;
    return found;
  }

  /** The errors of all files in every locale, apart from those below a trusted folder. */
  check(trustedPath?: string): MillraceError[] {
    return [...this.#folders.values()]
      .flat()
      .filter(({ path }) => trustedPath === undefined || !path.startsWith(join(trustedPath, sep)))
      .flatMap(({ path }) => filesIn(path).flatMap((name) => problemsIn(() => readXliff(join(path, name)))));
  }

  #foldersOf(locale: string): TranslationRoot[] {
    return this.#folders.get(locale) ?? [];
  }

  /** Any file may add to any catalog, so all of a locale are read together. A broken one spoils only its namesake. */
  #read(locale: string): Map<string, MessageCatalog | MillraceError> {
    const catalogs = new Map<string, MessageCatalog>();
    const broken = new Map<string, MillraceError>();
    for (const folder of this.#foldersOf(locale)) {
      for (const name of filesIn(folder.path)) {
        const ownSource = name.replace(/\.\w+$/, '');
        const [problem] = problemsIn(() => {
          for (const { packageKey, sourceName, sourceLanguage, units } of readXliff(join(folder.path, name))) {
            const key = keyOf(packageKey ?? folder.packageKey, sourceName ?? ownSource);
            const catalog = catalogs.get(key) ?? new MessageCatalog();
            const sourceLocale = normalizeLocale(sourceLanguage ?? '') ?? locale;
            catalogs.set(key, catalog);
            for (const [id, unit] of units) catalog.add(id, unit, locale, sourceLocale);
          }
        });
        if (problem) broken.set(keyOf(folder.packageKey, ownSource), problem);
      }
    }
    return new Map<string, MessageCatalog | MillraceError>([...catalogs, ...broken]);
  }
}

function keyOf(packageKey: string, sourceName: string): string {
  return `${packageKey.toLowerCase()}:${sourceName}`;
}

/** Paths from the folder, with slashes on every system, since they name the sources. */
function filesIn(folder: string): string[] {
  return namesInFolder(folder).flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith('.')) return [];
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return filesIn(path).map((file) => `${name}/${file}`);
    return /\.(?:xlf|xliff)$/i.test(name) ? [name] : [];
  });
}
