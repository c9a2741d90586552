import { annotationsOf, type Class } from '../../../../base/values/index.ts';
import {
  keyOfType,
  membersOf,
  UNKNOWN,
  type NamedType,
  type PropertyFact,
  type Reflection,
  type TypeFact,
} from '../../../../core/reflection/index.ts';

const SCALARS = ['string', 'number', 'bigint', 'boolean', 'date'] as const;

export type ScalarKind = (typeof SCALARS)[number];
export type ValueKind = ScalarKind | 'list' | 'set' | 'map' | 'bytes' | 'object' | 'instance' | 'unknown';

/** A class whose instances are stored as their fields. */
export interface StoredClass {
  readonly type: Class;
  readonly objectName: string;
  readonly constructorParameters: readonly string[];
  readonly fields: readonly PropertyFact[];
}

/** Makes each shape once, so that a type may contain itself. */
export class ValueShapes {
  readonly #shapes = new Map<string, ValueShape>();
  readonly #classes = new Map<Class, StoredClass | undefined>();

  /** @param storedFieldsOf Undefined for a class whose instances would not come back from their fields. */
  constructor(
    readonly reflection: Reflection,
    private readonly storedFieldsOf: (type: Class) => readonly PropertyFact[] | undefined,
  ) {}

  /** Of a value that has any of the types. */
  of(types: readonly TypeFact[]): ValueShape {
    const members = types.length === 0 ? [UNKNOWN] : types.flatMap(membersOf);
    const key = [...new Set(members.map(keyOfType))].join();
    if (!this.#shapes.has(key)) this.#shapes.set(key, new ValueShape(members, this));
    return this.#shapes.get(key)!;
  }

  classOf(type: Class | undefined): StoredClass | undefined {
    if (type === undefined || this.#classes.has(type)) return type && this.#classes.get(type);
    const objectName = this.reflection.nameOf(type);
    const fields = objectName && annotationsOf(type, 'entity').length === 0 ? this.storedFieldsOf(type) : undefined;
    const constructorParameters = fields ? this.reflection.constructorParametersOf(type).map(({ name }) => name) : [];
    this.#classes.set(type, fields && { type, objectName: objectName!, constructorParameters, fields });
    return this.#classes.get(type);
  }
}

/** What a field's type says about its value, and about the values within that. */
export class ValueShape {
  readonly kinds = new Set<ValueKind>();
  /** The kind of all its values but null, if that is a simple one. */
  readonly scalar: ScalarKind | undefined;
  readonly #classes: NamedType[] = [];
  readonly #items: TypeFact[] = [];
  readonly #keys: TypeFact[] = [];
  readonly #values: TypeFact[] = [];
  readonly #properties: PropertyFact[] = [];
  readonly #inner = new Map<string | TypeFact[], ValueShape>();

  constructor(
    types: readonly TypeFact[],
    private readonly shapes: ValueShapes,
  ) {
    for (const type of types) for (const kind of this.#add(type)) this.kinds.add(kind);
    this.scalar = this.kinds.size === 1 ? SCALARS.find((kind) => this.kinds.has(kind)) : undefined;
  }

  /** Whether the type tells that a value is of a kind, so that it need not be marked as such. */
  isOnly(kind: ValueKind, among: readonly ValueKind[]): boolean {
    const { kinds } = this;
    return kinds.has(kind) && !kinds.has('unknown') && among.every((other) => other === kind || !kinds.has(other));
  }

  /** Of a list or set. */
  get item(): ValueShape {
    return this.#shapeOf(this.#items);
  }

  /** Of a map. */
  get key(): ValueShape {
    return this.#shapeOf(this.#keys);
  }

  /** Of a map or record. */
  get value(): ValueShape {
    return this.#shapeOf(this.#values);
  }

  property(name: string): ValueShape {
    const known = this.#inner.get(name);
    if (known) return known;
    const declared = this.#properties.filter((property) => property.name === name).map(({ type }) => type);
    if (declared.length === 0) return this.value;
    this.#inner.set(name, this.shapes.of([...declared, ...this.#values]));
    return this.#inner.get(name)!;
  }

  /** The class of an object that does not name its own. */
  get impliedClass(): StoredClass | undefined {
    if (this.#classes.length !== 1 || !this.isOnly('instance', ['object', 'map', 'date', 'bytes'])) return undefined;
    return this.shapes.classOf(this.shapes.reflection.classOf(this.#classes[0]!.name));
  }

  /** What is stored can name only a value object, or a class that the type admits. */
  admittedClass(subject: Class | string): StoredClass | undefined {
    const { reflection } = this.shapes;
    const stored = this.shapes.classOf(typeof subject === 'string' ? reflection.classOf(subject) : subject);
    if (stored === undefined || annotationsOf(stored.type, 'valueObject').length > 0) return stored;
    const admits = ({ name }: NamedType): boolean =>
      name === stored.objectName || reflection.isSubtypeOf(stored.type, name);
    return this.#classes.some(admits) ? stored : undefined;
  }

  fieldOf({ objectName, fields }: StoredClass, name: string): ValueShape {
    const key = `${objectName}::${name}`;
    if (!this.#inner.has(key)) {
      this.#inner.set(key, this.shapes.of([fields.find((field) => field.name === name)?.type ?? UNKNOWN]));
    }
    return this.#inner.get(key)!;
  }

  #shapeOf(types: TypeFact[]): ValueShape {
    if (!this.#inner.has(types)) this.#inner.set(types, this.shapes.of(types));
    return this.#inner.get(types)!;
  }

  #add(type: TypeFact): ValueKind[] {
    switch (type.kind) {
      case 'null':
      case 'undefined':
      case 'union':
        return [];
      case 'integer':
        return ['number'];
      case 'literal':
        return [typeof type.value as ScalarKind];
      case 'enum':
        return Object.values(type.members).map((value) => typeof value as ScalarKind);
      case 'array':
        this.#items.push(type.element);
        return ['list'];
      case 'record':
        this.#values.push(type.value);
        return ['object'];
      case 'object':
        this.#properties.push(...type.properties);
        return ['object'];
      case 'named':
        return this.#addNamed(type);
      default:
        return [type.kind];
    }
  }

  #addNamed(type: NamedType): ValueKind[] {
    const [first = UNKNOWN, second = UNKNOWN] = type.typeArguments;
    if (type.name === 'Uint8Array' || type.name === 'Buffer') return ['bytes'];
    if (/^(?:Readonly)?Set$/.test(type.name)) {
      this.#items.push(first);
      return ['set'];
    }
    if (/^(?:Readonly)?Map$/.test(type.name)) {
      this.#keys.push(first);
      this.#values.push(second);
      return ['map'];
    }
    const { reflection } = this.shapes;
    const facts = reflection.factsOf(type.name);
    if (facts === undefined) return ['unknown'];
    this.#classes.push(type);
    if (facts.kind === 'class') return ['instance'];
    this.#properties.push(...reflection.propertiesOf(type)!);
    return ['object'];
  }
}
