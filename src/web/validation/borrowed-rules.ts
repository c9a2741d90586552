import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { annotationsOf, isPlainObject, type Dictionary } from '../../base/values/index.ts';
import {
  choicesOf,
  innerTypesOf,
  membersOf,
  withoutNull,
  type PropertyFact,
  type Reflection,
  type TypeFact,
  type TypeOrigin,
} from '../../core/reflection/index.ts';
import type { GroupedCheck } from './check.ts';
import type { ValidationResult } from './validation-result.ts';
import { itemsOf } from './validators/structures.ts';

/** What a type says about a value and about those within it. */
interface TypeRules {
  readonly checks: readonly GroupedCheck[];
  /** Those that also ask for a value that is left out. */
  readonly checksIfAbsent: readonly GroupedCheck[];
  /** The members of the type that hold values with rules. */
  readonly shapes: readonly Shape[];
}

interface Shape {
  readonly items?: TypeFact;
  readonly properties?: readonly PropertyFact[];
}

/** Runs the checks that belong to the groups being validated. */
interface Walk {
  check(value: unknown, checks: readonly GroupedCheck[], result: ValidationResult): MaybePromise<void>;
}

interface Visit {
  readonly walk: Walk;
  readonly seen: Set<object>;
}

/**
 * The rules that a type such as `Pick<Post, 'title'>` or `Post['title']` takes from a class. Its values are no
 * instances of that class, so only their declared type leads to the rules.
 */
export class BorrowedRules {
  readonly #rules = new WeakMap<TypeFact, TypeRules>();

  constructor(
    private readonly reflection: Reflection,
    private readonly checksOf: (origin: TypeOrigin) => readonly GroupedCheck[],
  ) {}

  existFor(type: TypeFact, seen = new Set<string>()): boolean {
    if (type.origins?.some((origin) => this.checksOf(origin).length > 0)) return true;
    const within = innerTypesOf(type);
    if (type.kind === 'named' && !seen.has(type.name)) {
      seen.add(type.name);
      within.push(...(this.#shapeOf(type).properties ?? []).map((property) => property.type));
    }
    return within.some((inner) => this.existFor(inner, seen));
  }

  check(value: unknown, type: TypeFact, result: ValidationResult, walk: Walk): MaybePromise<void> {
    return this.#check(value, type, result, { walk, seen: new Set() });
  }

  #check(value: unknown, type: TypeFact, result: ValidationResult, visit: Visit): MaybePromise<void> {
    const { checks, shapes } = this.#rulesOf(type);
    const checked = visit.walk.check(value, checks, result);
    if (typeof value !== 'object' || value === null || visit.seen.has(value)) return checked;
    const shape = shapes.length > 1 ? shapes.find((each) => fits(value, each)) : shapes[0];
    if (shape === undefined) return checked;
    visit.seen.add(value);
    return andThen(checked, () => this.#checkWithin(value, shape, result, visit));
  }

  #checkWithin(
    object: object,
    { items, properties = [] }: Shape,
    result: ValidationResult,
    visit: Visit,
  ): MaybePromise<void> {
    if (items) {
      return forEachInTurn(itemsOf(object) ?? [], ([name, item]) =>
        this.#check(item, items, result.forProperty(name), visit),
      );
    }
    return forEachInTurn(properties, ({ name, type }) =>
      name in object
        ? this.#check((object as Dictionary)[name], type, result.forProperty(name), visit)
        : visit.walk.check(undefined, this.#rulesOf(type).checksIfAbsent, result.forProperty(name)),
    );
  }

  #rulesOf(type: TypeFact): TypeRules {
    let rules = this.#rules.get(type);
    if (rules === undefined) this.#rules.set(type, (rules = this.#compile(type)));
    return rules;
  }

  #compile(type: TypeFact): TypeRules {
    const members = membersOf(withoutNull(type));
    // Of a union, only the rules hold that all its members have.
    const origins = (members[0]!.origins ?? []).filter((origin) =>
      members.every((member) => member.origins?.some((other) => isSameProperty(origin, other))),
    );
    const checksFor = (each: readonly TypeOrigin[]): GroupedCheck[] => [...new Set(each.flatMap(this.checksOf))];
    const shapes = this.existFor(type) ? members.map((member) => this.#shapeOf(member)) : [];
    return {
      checks: checksFor(origins),
      checksIfAbsent: checksFor(origins.filter(({ partial }) => !partial)),
      shapes: shapes.filter(({ items, properties }) => items ?? properties),
    };
  }

  /** An entity has only its own rules, as it has when it is saved. */
  #shapeOf(type: TypeFact): Shape {
    if (type.kind === 'array') return { items: type.element };
    if (type.kind === 'record') return { items: type.value };
    if (type.kind === 'object') return { properties: type.properties };
    if (type.kind !== 'named') return {};
    if (/^(?:Readonly)?(?:Set|Map)$/.test(type.name)) return { items: type.typeArguments.at(-1) };
    const loaded = this.reflection.classOf(type.name);
    const annotations = loaded ? annotationsOf(loaded) : [];
    if (annotations.some(({ name }) => name === 'entity')) return {};
    const ignored = annotations.flatMap(({ name, member }) =>
      /^(?:ignoreValidation|inject)/.test(name) ? member : [],
    );
    return { properties: this.reflection.propertiesOf(type)?.filter(({ name }) => !ignored.includes(name)) };
  }
}

function isSameProperty(one: TypeOrigin, other: TypeOrigin): boolean {
  return one.objectName === other.objectName && one.property === other.property;
}

/** Whether the value is of this member of a union. */
function fits(value: object, { items, properties = [] }: Shape): boolean {
  if (items) return itemsOf(value) !== undefined;
  const hasOthers =
    isPlainObject(value) && Object.keys(value).some((key) => !properties.some(({ name }) => name === key));
  return (
    !hasOthers &&
    properties.every(({ name, type, optional }) =>
      name in value ? (choicesOf(type)?.includes((value as Dictionary)[name]) ?? true) : optional,
    )
  );
}
