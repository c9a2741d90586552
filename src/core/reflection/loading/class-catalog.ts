import type { Class, Dictionary } from '../../../base/values/index.ts';
import type { ClassFact, UnresolvedImport } from '../facts.ts';
import { Reflection } from '../reflection.ts';

export interface ModuleExports {
  readonly file: string;
  /** The exported name of each class, by object name. */
  readonly classes: Readonly<Dictionary<string>>;
}

/** All that is known of an application's classes before they are loaded. */
export interface ClassCatalog {
  readonly facts: readonly ClassFact[];
  /** In the order in which to import them. */
  readonly modules: readonly ModuleExports[];
  readonly unresolvedImports?: readonly UnresolvedImport[];
}

/** The source of a module that imports these specifiers in order and exports the modules as `modules`. */
export function entrySource(specifiers: readonly string[]): string {
  const imports = specifiers.map((specifier, index) => `import * as m${index} from ${JSON.stringify(specifier)};\n`);
  return `${imports.join('')}export const modules = [${specifiers.map((_, index) => `m${index}`).join(', ')}];\n`;
}

export interface EntryModule {
  readonly modules: readonly Dictionary[];
}

export function reflectionOf({ facts, modules, unresolvedImports }: ClassCatalog, entry: EntryModule): Reflection {
  const loaded = new Map<string, unknown>();
  modules.forEach(({ classes }, index) => {
    for (const [objectName, name] of Object.entries(classes)) loaded.set(objectName, entry.modules[index]![name]);
  });
  const classes = facts.map(({ objectName }) => [objectName, loaded.get(objectName) as Class] as const);
  return new Reflection(facts, new Map(classes.filter(([, type]) => typeof type === 'function')), unresolvedImports);
}
