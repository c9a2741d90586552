import { mapClassTypes, mergeByName, publicDataOf, type ClassBody } from '../class-facts.ts';
import type { FieldFact, NamedType, PropertyFact, TypeFact } from '../facts.ts';
import { substitution, withDefaults, type Generic, type PropertiesOf } from '../type-operations.ts';
import { mapInnerTypes, mapTypesOf, namedType, UNKNOWN } from '../types.ts';
import { globalType } from './global-types.ts';
import { entryOf, VALUE_PREFIX, type Alias, type ClassSummary, type Heritage } from './module-summary.ts';
import { NameResolver, type Modules } from './name-resolver.ts';

interface Placed<Declaration> {
  readonly declaration: Declaration;
  readonly file: string;
}

/** A base class, and the mixins on top of it from the innermost. One that can't be read has only its name. */
interface Bases {
  readonly extends: NamedType | undefined;
  readonly mixins: readonly { readonly name: string; readonly body?: Placed<ClassSummary> }[];
}

const INTEGER: TypeFact = { kind: 'integer' };

/** Replaces the names in module summaries by what they mean. */
export class Linker {
  /** Every class and interface that a linked type has mentioned, by object name. */
  readonly mentioned = new Map<string, { readonly file: string; readonly name: string }>();
  readonly #names: NameResolver;
  readonly #inProgress = new Set<object>();
  readonly #aliases = new Map<Alias, TypeFact>();

  constructor(private readonly modules: Modules) {
    this.#names = new NameResolver(modules);
  }

  linkClass({ mixins, ...body }: ClassSummary, file: string): ClassBody {
    const bases = this.#basesOf({ extends: body.extends, mixins }, file);
    const own = this.#linkMembers(body, file);
    const mixed = bases.mixins.flatMap(({ name, body: mixin }) =>
      mixin ? [asMixedIn(this.#linkMembers(mixin.declaration, mixin.file), name, body.line)] : [],
    );
    const unseen = bases.mixins.filter((mixin) => !mixin.body).map(({ name }) => name);
    const layers = [...mixed, own];
    return {
      ...own,
      extends: bases.extends,
      unseenMixins: unseen.length > 0 ? unseen : undefined,
      implements: layers.flatMap((layer) => layer.implements),
      fields: mergeByName([...this.#fieldsFromShapes(body, file), ...layers.flatMap(({ fields }) => fields)]),
      methods: mergeByName(layers.flatMap(({ methods }) => methods)),
    };
  }

  #linkMembers(body: ClassBody, file: string): ClassBody {
    return mapClassTypes({ ...body, extends: undefined }, (type) => this.#link(type, file));
  }

  /** What an interface inherits from parents that have no name, such as `Pick<Post, 'title'>`. */
  #fieldsFromShapes({ kind, implements: parents, line }: ClassBody, file: string): FieldFact[] {
    const shapes = kind === 'interface' ? parents.map((parent) => this.#link(parent, file)) : [];
    return shapes
      .flatMap((shape) => (shape.kind === 'object' ? shape.properties : []))
      .map((property) => ({ ...property, kind: 'field', visibility: 'public', readonly: false, line }));
  }

  #basesOf(heritage: Heritage, file: string): Bases {
    let bases = heritage.extends ? this.#baseNamed(heritage.extends, file) : { extends: undefined, mixins: [] };
    for (const name of heritage.mixins ?? []) {
      const constant = this.#constantOf(name, file);
      const mixin = constant?.declaration.mixin;
      const below = mixin && this.#unlessWithin(mixin, () => this.#basesOf(mixin, constant.file));
      const body = mixin && { declaration: mixin, file: constant.file };
      const kept = mixin?.extends ? [] : bases.mixins;
      bases = { extends: below?.extends ?? bases.extends, mixins: [...kept, ...(below?.mixins ?? []), { name, body }] };
    }
    return bases;
  }

  #baseNamed(written: NamedType, file: string): Bases {
    const constant = this.#constantOf(written.name, file);
    const heritage = constant?.declaration.heritage;
    const bases = heritage && this.#unlessWithin(heritage, () => this.#basesOf(heritage, constant.file));
    if (bases === undefined) {
      const linked = this.#link(written, file);
      return { extends: linked.kind === 'named' ? linked : undefined, mixins: [] };
    }
    if (!bases.extends || written.typeArguments.length === 0) return bases;
    const typeArguments = written.typeArguments.map((type) => this.#link(type, file));
    return { ...bases, extends: namedType(bases.extends.name, typeArguments) };
  }

  #constantOf(name: string, file: string): Placed<Alias> | undefined {
    const { target, members } = this.#names.resolve(name, file);
    if (target?.kind !== 'declaration' || members.length > 0) return undefined;
    const declaration = entryOf(this.modules.summaryOf(target.file).declarations, VALUE_PREFIX + target.name);
    return declaration?.kind === 'alias' ? { declaration, file: target.file } : undefined;
  }

  #link(type: TypeFact, file: string): TypeFact {
    const linked = mapInnerTypes(type, (inner) => this.#link(inner, file));
    if (type.kind !== 'named') return linked;
    const meaning = this.#lookUp(linked as NamedType, file);
    // An application's own `Integer` is whole too, unless it is declared as something other than a number.
    const mayBeNumber = meaning.kind === 'number' || (meaning.kind === 'named' && !this.mentioned.has(meaning.name));
    return mayBeNumber && /(?:^|\.)Integer$/.test(type.name) ? INTEGER : meaning;
  }

  #lookUp(type: NamedType, file: string): TypeFact {
    const isValue = type.name.startsWith(VALUE_PREFIX);
    const { target, members } = this.#names.resolve(type.name, file);
    if (target === undefined) return globalType(type, this.#propertiesOf);
    const unseen: TypeFact = { kind: 'unknown', text: type.name };
    if (target.kind === 'module') return unseen;
    if (target.kind === 'opaque') {
      if (isValue || members.length > 0) return unseen;
      return target.objectName === 'Millrace\\Integer' ? INTEGER : namedType(target.objectName, type.typeArguments);
    }
    const { declarations } = this.modules.summaryOf(target.file);
    const value = isValue ? entryOf(declarations, VALUE_PREFIX + target.name) : undefined;
    const declaration = value ?? entryOf(declarations, target.name);
    const typeArguments = this.#completed(type.typeArguments, declaration ?? {}, target.file);
    if (declaration?.kind === 'alias') {
      const substitute = substitution(declaration, typeArguments, this.#propertiesOf);
      const expanded = substitute(this.#expand(declaration, target.file));
      return members.reduce((owner, name) => memberType(owner, name, isValue), expanded);
    }
    if (isValue || members.length > 0) return unseen;
    const objectName = this.modules.objectNameOf(target.file, target.name);
    this.mentioned.set(objectName, target);
    return namedType(objectName, typeArguments);
  }

  #completed(given: readonly TypeFact[], { typeParameters, typeDefaults }: Generic, file: string): readonly TypeFact[] {
    if (!typeDefaults || given.length === typeParameters?.length) return given;
    const linked = this.#unlessWithin(typeDefaults, () =>
      Object.fromEntries(Object.entries(typeDefaults).map(([name, type]) => [name, this.#link(type, file)])),
    );
    return withDefaults({ typeParameters, typeDefaults: linked }, given, this.#propertiesOf);
  }

  /** An alias that contains itself is unknown from there on. */
  #expand(alias: Alias, file: string): TypeFact {
    if (!this.#aliases.has(alias)) {
      this.#aliases.set(alias, UNKNOWN);
      this.#aliases.set(alias, this.#link(alias.type, file));
    }
    return this.#aliases.get(alias)!;
  }

  readonly #propertiesOf: PropertiesOf = (type) => {
    const place = this.mentioned.get(type.name);
    const body = place && entryOf(this.modules.summaryOf(place.file).declarations, place.name);
    if (!body || body.kind === 'alias') return undefined;
    const properties = this.#unlessWithin(body, (): PropertyFact[] => {
      const fields = body.fields.filter(({ visibility }) => visibility === 'public');
      const linked = this.linkClass({ ...body, fields, methods: [], constructorParameters: undefined }, place.file);
      const parents = linked.kind === 'interface' ? linked.implements : linked.extends ? [linked.extends] : [];
      const inherited = parents.flatMap((parent) => this.#propertiesOf(parent) ?? []);
      return mergeByName([...inherited, ...publicDataOf(linked.fields)]);
    });
    return properties && mapTypesOf(properties, substitution(body, type.typeArguments, this.#propertiesOf));
  };

  /** Gives undefined in place of going round in a circle. */
  #unlessWithin<Result>(declaration: object, work: () => Result): Result | undefined {
    if (this.#inProgress.has(declaration)) return undefined;
    this.#inProgress.add(declaration);
    const result = work();
    this.#inProgress.delete(declaration);
    return result;
  }
}

/** A mixin may stand in another file, so its members take the line of the class that uses it. */
function asMixedIn(body: ClassBody, mixin: string, line: number): ClassBody {
  return {
    ...body,
    fields: body.fields.map((field) => ({ ...field, mixin, line })),
    methods: body.methods.map((method) => ({ ...method, line })),
  };
}

function memberType(owner: TypeFact, name: string, isValue: boolean): TypeFact {
  if (owner.kind === 'object') return owner.properties.find((property) => property.name === name)?.type ?? UNKNOWN;
  const value = owner.kind === 'enum' ? entryOf(owner.members, name) : undefined;
  if (value === undefined) return UNKNOWN;
  return isValue ? owner : { kind: 'literal', value };
}
