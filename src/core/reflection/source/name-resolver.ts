import { entryOf, VALUE_PREFIX, type Binding, type ModuleSummary } from './module-summary.ts';

export interface Modules {
  summaryOf(file: string): ModuleSummary;
  /** The file that has the types of a specifier. */
  resolve(specifier: string, importer: string): string | undefined;
  objectNameOf(file: string, declaredName: string): string;
}

/** Where a name leads: to a declaration, to a whole module, or to a module that is not read. */
export type Target =
  | { readonly kind: 'declaration'; readonly file: string; readonly name: string }
  | { readonly kind: 'module'; readonly specifier: string; readonly importer: string }
  | { readonly kind: 'opaque'; readonly objectName: string };

const FRAMEWORK = /^millrace(?:\/|$)/;

/** Follows a name through imports and re-exports. */
export class NameResolver {
  constructor(private readonly modules: Modules) {}

  /** `members` are the parts of a dotted name that lie within the target. A global has no target. */
  resolve(written: string, file: string): { readonly target: Target | undefined; readonly members: string[] } {
    const [, specifier, dottedName] = /^(?:typeof )?(?:import\((.*)\)\.)?([^]*)$/.exec(written)!;
    const members = dottedName!.split('.');
    let target = this.#follow(specifier ? { from: specifier, name: '*' } : { name: members.shift()! }, file);
    while (target?.kind === 'module' && members.length > 0) {
      target = this.#follow({ from: target.specifier, name: members.shift()! }, target.importer);
    }
    return { target, members };
  }

  #follow({ from, name }: Binding, file: string, visited = new Set<string>()): Target | undefined {
    if (from === undefined) {
      const { imports, declarations } = this.modules.summaryOf(file);
      if (entryOf(declarations, name) ?? entryOf(declarations, VALUE_PREFIX + name)) {
        return { kind: 'declaration', file, name };
      }
      const binding = entryOf(imports, name);
      return binding && this.#follow(binding, file, visited);
    }
    if (name === '*') return { kind: 'module', specifier: from, importer: file };
    if (FRAMEWORK.test(from)) return { kind: 'opaque', objectName: `Millrace\\${name}` };
    const exporter = this.modules.resolve(from, file);
    const target = exporter === undefined ? undefined : this.#exportOf(exporter, name, visited);
    return target ?? { kind: 'opaque', objectName: `${from}\\${name}` };
  }

  #exportOf(file: string, name: string, visited: Set<string>): Target | undefined {
    if (visited.has(`${file}#${name}`)) return undefined;
    visited.add(`${file}#${name}`);
    const { exports, exportsAllOf, declarations } = this.modules.summaryOf(file);
    const binding = entryOf(exports, name);
    if (binding) return this.#follow(binding, file, visited);
    for (const specifier of exportsAllOf.filter((each) => !FRAMEWORK.test(each))) {
      const exporter = this.modules.resolve(specifier, file);
      const target = exporter && this.#exportOf(exporter, name, visited);
      if (target) return target;
    }
    const from = exportsAllOf.find((specifier) => FRAMEWORK.test(specifier));
    if (from !== undefined) return this.#follow({ from, name }, file);
    // A class whose `export` was forgotten keeps its name, so that whatever needs it can say so.
    const isUnexported = visited.size === 1 && file.endsWith('.ts') && entryOf(declarations, name)?.kind === 'class';
    return isUnexported ? { kind: 'declaration', file, name } : undefined;
  }
}
