import { MillraceError, type SourceLocation } from '../../base/errors/index.ts';
import { annotationsOf, lineageOf, type Class, type Dictionary } from '../../base/values/index.ts';
import type { Reflection, TypeFact, TypeOrigin } from '../../core/reflection/index.ts';
import { BorrowedRules } from './borrowed-rules.ts';
import type { GroupedCheck } from './check.ts';
import type { Rule } from './decorators.ts';
import type { ValidatorResolver } from './validator-resolver.ts';

export interface PropertyRules {
  readonly name: string;
  readonly read: (object: object) => unknown;
  readonly checks: readonly GroupedCheck[];
  /** Whether the value may hold objects that have rules of their own. */
  readonly descends: boolean;
}

export interface ClassRules {
  readonly properties: readonly PropertyRules[];
  /** The checks of the object as a whole. */
  readonly checks: readonly GroupedCheck[];
}

const NOT_FOLLOWED = ['ignoreValidation', 'inject', 'injectConfiguration'];

/** Knows the rules of each class, compiled once. */
export class ValidationMetadata {
  readonly borrowed: BorrowedRules;
  readonly #rules = new WeakMap<Class, ClassRules>();

  constructor(
    private readonly reflection: Reflection,
    private readonly resolver: ValidatorResolver,
  ) {
    this.borrowed = new BorrowedRules(reflection, (origin) => this.#checksAt(origin));
  }

  rulesOf(type: Class): ClassRules {
    let rules = this.#rules.get(type);
    if (rules === undefined) this.#rules.set(type, (rules = this.#compileClass(type)));
    return rules;
  }

  /** Compiles a rule. A mistake in it is reported with the place where it stands. */
  compile({ validator, options, groups }: Rule, place: SourceLocation): GroupedCheck {
    try {
      return { check: this.resolver.compile(validator, options), groups };
    } catch (error) {
      if (!(error instanceof MillraceError)) throw error;
      throw error.with(place);
    }
  }

  placeOf(type: Class, member?: string): SourceLocation {
    for (const { file, line, fields, methods } of this.reflection.ancestryOf(type)) {
      const found = member === undefined ? { line } : [...fields, ...methods].find(({ name }) => name === member);
      if (found) return { file, line: found.line };
    }
    return {};
  }

  /** Whether a value of the type can be or hold an object with rules. If not, validation costs nothing. */
  reachesRules(type: TypeFact, seen = new Set<string>()): boolean {
    const reaches = (inner: TypeFact): boolean => this.reachesRules(inner, seen);
    switch (type.kind) {
      case 'array':
        return reaches(type.element);
      case 'record':
        return reaches(type.value);
      case 'object':
        return type.properties.some((property) => reaches(property.type));
      case 'union':
        return type.members.some(reaches);
      case 'named': {
        if (type.typeArguments.some(reaches)) return true;
        const names = [type.name, ...this.reflection.implementationsOf(type.name).map(({ objectName }) => objectName)];
        return names.some((name) => !seen.has(name) && seen.add(name) && this.#classReachesRules(name, reaches));
      }
      default:
        return false;
    }
  }

  #checksAt({ objectName, property }: TypeOrigin): readonly GroupedCheck[] {
    const type = this.reflection.classOf(objectName);
    return (type && this.rulesOf(type).properties.find(({ name }) => name === property)?.checks) ?? [];
  }

  #classReachesRules(objectName: string, reaches: (type: TypeFact) => boolean): boolean {
    const type = this.reflection.classOf(objectName);
    if (type === undefined) return this.reflection.fieldsOf(objectName).some((field) => reaches(field.type));
    return (
      annotationsOf(type, 'validate').some(({ target }) => target !== 'method') ||
      this.#modelValidatorsOf(type).length > 0 ||
      [...this.#followedFieldsOf(type).values()].some(reaches)
    );
  }

  #compileClass(type: Class): ClassRules {
    const annotations = annotationsOf<Rule>(type, 'validate').filter(({ target }) => target !== 'method');
    const rulesOf = (name?: string): Rule[] =>
      annotations.filter(({ member }) => member === name).map(({ options }) => options);
    const checksOf = (name?: string): GroupedCheck[] =>
      rulesOf(name).map((rule) => this.compile(rule, this.placeOf(type, name)));
    const followed = [...this.#followedFieldsOf(type)].flatMap(([name, field]) =>
      this.reachesRules(field) ? name : [],
    );
    const names = new Set([...annotations.flatMap(({ member }) => member ?? []), ...followed]);
    const modelChecks = this.#modelValidatorsOf(type).map((name) => this.resolver.compile(name));
    return {
      properties: [...names].map((name) => ({
        name: name.replace(/^#/, ''),
        read: rulesOf(name).at(-1)?.read ?? ((object) => (object as Dictionary)[name]),
        checks: checksOf(name),
        descends: followed.includes(name),
      })),
      checks: [...checksOf(), ...modelChecks.map((check) => ({ check, groups: undefined }))],
    };
  }

  #followedFieldsOf(type: Class): Map<string, TypeFact> {
    const ignored = annotationsOf(type).flatMap(({ name, member }) => (NOT_FOLLOWED.includes(name) ? member : []));
    const fields = this.reflection
      .fieldsOf(type)
      .filter(({ kind, name }) => kind === 'field' && !ignored.includes(name));
    return new Map(fields.map((field) => [field.name, field.type]));
  }

  /** As in Flow, `Domain\Validator\PostValidator` validates every `Domain\Model\Post`. */
  #modelValidatorsOf(type: Class): string[] {
    return lineageOf(type)
      .flatMap((ancestor) => this.reflection.nameOf(ancestor) ?? [])
      .filter((name) => name.includes('\\Model\\'))
      .map((name) => `${name.replace('\\Model\\', '\\Validator\\')}Validator`)
      .filter((name) => this.reflection.classOf(name) !== undefined);
  }
}
