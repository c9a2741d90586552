import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject, type Class, type Dictionary } from '../../base/values/index.ts';

export interface EntityReference {
  readonly type: string;
  readonly identifier: string;
}

/** What a session needs to know of the application's classes. */
export interface KnownClasses {
  nameOf(type: Class): string | undefined;
  classOf(name: string): Class | undefined;
  /** The fields of an instance, without injected and transient ones. */
  stateOf(instance: object): Dictionary;
  referenceTo(object: object): EntityReference | undefined;
  findEntity(reference: EntityReference): MaybePromise<object | null>;
}

/** The entities of one request that its session refers to. A removed one is null. */
export type FoundEntities = Map<string, object | null>;

type Convert = (
  object: object,
  copyInto: (copy: object, fields: object) => object,
  remember: <T>(copy: T) => T,
) => unknown;

// A Set with this first member stands for an instance or entity. Input can be mapped to a Set, but not to a RegExp.
const MARK = /millrace/;

const keyOf = ({ type, identifier }: EntityReference): string => `${type}#${identifier}`;

/** Turns values into data that a cache can hold, and back. Instances keep their class, and entities are referred to. */
export class SessionValues {
  constructor(private readonly classes: KnownClasses) {}

  pack(value: unknown): unknown {
    return copyGraph(value, (object, copyInto, remember) => {
      const entity = this.classes.referenceTo(object);
      if (entity) return new Set([MARK, { entity }]);
      const className = object.constructor && this.classes.nameOf(object.constructor as Class);
      if (className === undefined) return undefined;
      const state = {};
      const packed = remember(new Set([MARK, { className, state }]));
      copyInto(state, this.classes.stateOf(object));
      return packed;
    });
  }

  /** A reference to an entity that is not in `entities` stays as it is. */
  unpack(value: unknown, entities: FoundEntities): unknown {
    return copyGraph(value, (object, copyInto, remember) => {
      const { entity, className, state } = markOf(object) ?? {};
      if (entity) return entities.has(keyOf(entity)) ? entities.get(keyOf(entity)) : object;
      if (className === undefined) return undefined;
      const prototype = (this.classes.classOf(className) ?? Object).prototype as object;
      return copyInto(remember(Object.create(prototype) as object), state!);
    });
  }

  /** Adds the entities that a packed value refers to. */
  findEntities(value: unknown, entities: FoundEntities): MaybePromise<void> {
    const references: EntityReference[] = [];
    copyGraph(value, (object) => {
      const entity = markOf(object)?.entity;
      if (entity && !entities.has(keyOf(entity))) references.push(entity);
    });
    return forEachInTurn(references, (reference) =>
      andThen(this.classes.findEntity(reference), (entity) => entities.set(keyOf(reference), entity)),
    );
  }
}

function markOf(object: object): { entity?: EntityReference; className?: string; state?: object } | undefined {
  const [first, content] = object instanceof Set ? object : [];
  return first instanceof RegExp && first.source === MARK.source ? content : undefined;
}

/** Copies containers, cycles included. `convert` may give something else for an object that is not plain. */
function copyGraph(root: unknown, convert: Convert): unknown {
  const copies = new Map<object, unknown>();
  const copyInto = (target: object, fields: object): object => {
    for (const [key, field] of Object.entries(fields)) {
      Object.defineProperty(target, key, { value: copy(field), enumerable: true, writable: true, configurable: true });
    }
    return target;
  };
  const copy = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const remember = <T>(result: T): T => (copies.set(value, result), result);
    if (Array.isArray(value)) return copyInto(remember([]), value);
    if (isPlainObject(value)) return copyInto(remember({}), value);
    const converted = convert(value, copyInto, remember);
    if (converted !== undefined) return converted;
    if (value instanceof Map) {
      return [...value].reduce((map, [key, item]) => map.set(copy(key), copy(item)), remember(new Map()));
    }
    if (value instanceof Set) return [...value].reduce((set, item) => set.add(copy(item)), remember(new Set()));
    return value instanceof Date ? new Date(value) : value;
  };
  return copy(root);
}
