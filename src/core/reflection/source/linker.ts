import { mapClassTypes, mergeByName, publicDataOf, type ClassBody } from '../class-facts.ts';
import type { NamedType, PropertyFact, TypeFact } from '../facts.ts';
import { mapInnerTypes, namedType, substitution, UNKNOWN } from '../types.ts';
import { globalType } from './global-types.ts';
import { entryOf, VALUE_PREFIX, type Alias, type Binding, type ModuleSummary } from './module-summary.ts';

export interface Modules {
  summaryOf(file: string): ModuleSummary;
  /** The file that has the types of a specifier. */
  resolve(specifier: string, importer: string): string | undefined;
  objectNameOf(file: string, declaredName: string): string;
}

/** Where a name leads: to a declaration, to a whole module, or to a module that is not read. */
type Target =
  | { readonly kind: 'declaration'; readonly file: string; readonly name: string }
  | { readonly kind: 'module'; readonly specifier: string; readonly importer: string }
  | { readonly kind: 'opaque'; readonly objectName: string };

const FRAMEWORK = /^millrace(?:\/|$)/;

/** Follows the names in module summaries through imports, re-exports and aliases. */
export class Linker {
  /** Every class and interface that a linked type has mentioned, by object name. */
  readonly mentioned = new Map<string, { readonly file: string; readonly name: string }>();
  readonly #inProgress = new Set<Alias | ClassBody>();
  readonly #aliases = new Map<Alias, TypeFact>();

  constructor(private readonly modules: Modules) {}

  linkClass(body: ClassBody, file: string): ClassBody {
    return mapClassTypes(body, (type) => this.#link(type, file));
  }

  #link(type: TypeFact, file: string): TypeFact {
    const linked = mapInnerTypes(type, (inner) => this.#link(inner, file));
    return type.kind === 'named' ? this.#lookUp(linked as NamedType, file) : linked;
  }

  #lookUp(type: NamedType, file: string): TypeFact {
    const isValue = type.name.startsWith(VALUE_PREFIX);
    const [, specifier, dottedName] = /^(?:typeof )?(?:import\((.*)\)\.)?([^]*)$/.exec(type.name)!;
    const path = dottedName!.split('.');
    if (path.at(-1) === 'Integer') return { kind: 'integer' };
    let target = this.#follow(specifier ? { from: specifier, name: '*' } : { name: path.shift()! }, file);
    while (target?.kind === 'module' && path.length > 0) {
      target = this.#follow({ from: target.specifier, name: path.shift()! }, target.importer);
    }
    if (target === undefined) return globalType(type, (inner) => this.#propertiesOf(inner));
    if (target.kind === 'declaration') {
      const { declarations } = this.modules.summaryOf(target.file);
      const value = isValue ? entryOf(declarations, VALUE_PREFIX + target.name) : undefined;
      const declaration = value ?? entryOf(declarations, target.name);
      if (declaration?.kind === 'alias') {
        const expanded = substitution(
          declaration.typeParameters,
          type.typeArguments,
        )(this.#expand(declaration, target.file));
        return path.reduce((owner, name) => memberType(owner, name, isValue), expanded);
      }
    }
    if (isValue || path.length > 0 || target.kind === 'module') return { kind: 'unknown', text: type.name };
    if (target.kind === 'opaque') return namedType(target.objectName, type.typeArguments);
    const objectName = this.modules.objectNameOf(target.file, target.name);
    this.mentioned.set(objectName, target);
    return namedType(objectName, type.typeArguments);
  }

  /** An alias that contains itself is unknown from there on. */
  #expand(alias: Alias, file: string): TypeFact {
    if (!this.#aliases.has(alias)) {
      this.#aliases.set(alias, UNKNOWN);
      this.#aliases.set(alias, this.#link(alias.type, file));
    }
    return this.#aliases.get(alias)!;
  }

  #propertiesOf(type: TypeFact): readonly PropertyFact[] | undefined {
    if (type.kind === 'object') return type.properties;
    const place = type.kind === 'named' ? this.mentioned.get(type.name) : undefined;
    const body = place && entryOf(this.modules.summaryOf(place.file).declarations, place.name);
    if (type.kind !== 'named' || !body || body.kind === 'alias' || this.#inProgress.has(body)) return undefined;
    this.#inProgress.add(body);
    const substitute = substitution(body.typeParameters, type.typeArguments);
    const link = (inner: TypeFact): TypeFact => substitute(this.#link(inner, place.file));
    const parents = body.kind === 'interface' ? body.implements : body.extends ? [body.extends] : [];
    const inherited = parents.flatMap((parent) => this.#propertiesOf(link(parent)) ?? []);
    const own = publicDataOf(body.fields).map((property) => ({ ...property, type: link(property.type) }));
    this.#inProgress.delete(body);
    return mergeByName([...inherited, ...own]);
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

function memberType(owner: TypeFact, name: string, isValue: boolean): TypeFact {
  if (owner.kind === 'object') return owner.properties.find((property) => property.name === name)?.type ?? UNKNOWN;
  const value = owner.kind === 'enum' ? entryOf(owner.members, name) : undefined;
  if (value === undefined) return UNKNOWN;
  return isValue ? owner : { kind: 'literal', value };
}
