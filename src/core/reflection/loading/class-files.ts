import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';
import { hasErrorCode } from '../../../base/errors/index.ts';

/** What class loading needs to know of a package. */
export interface ClassOwner {
  readonly key: string;
  readonly namespace: string;
  readonly classesPath: string;
}

export interface ClassFile {
  readonly owner: ClassOwner;
  readonly file: string;
  /** The declarations beside a JavaScript file, or else the file itself. */
  readonly typesFile: string;
}

/** In `Classes/` of a package that ships JavaScript. */
export const PACKAGE_FACTS_FILE = 'facts.json';

const MODULE = /(?<!\.d|\.test|\.spec)\.m?[jt]s$/;
const SKIPPED = /^(?:\.|node_modules$|__tests__$)/;

/** The modules under `Classes/`, by package and then by path. */
export function findClassFiles(packages: readonly ClassOwner[]): ClassFile[] {
  return packages.flatMap(({ key, namespace, classesPath }) => {
    if (!statSync(classesPath, { throwIfNoEntry: false })?.isDirectory()) return [];
    const owner = { key, namespace, classesPath: realpathSync(classesPath) };
    return classFilesIn(owner.classesPath, owner);
  });
}

function classFilesIn(folder: string, owner: ClassOwner): ClassFile[] {
  const entries = entriesOf(folder);
  const names = new Set(entries.map(({ name }) => name));
  return entries.flatMap((entry): ClassFile[] => {
    const file = folder + sep + entry.name;
    if (entry.isDirectory()) return classFilesIn(file, owner);
    if (!MODULE.test(entry.name)) return [];
    if (entry.isSymbolicLink() && !statSync(file, { throwIfNoEntry: false })) return [];
    if (entry.name.endsWith('ts')) return [{ owner, file, typesFile: file }];
    if (names.has(entry.name.replace(/js$/, 'ts'))) return [];
    const declarations = entry.name.replace(/\.(m?)js$/, '.d.$1ts');
    return [{ owner, file, typesFile: names.has(declarations) ? folder + sep + declarations : file }];
  });
}

function entriesOf(folder: string): Dirent[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter(({ name }) => !SKIPPED.test(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT')) return [];
    throw error;
  }
}
