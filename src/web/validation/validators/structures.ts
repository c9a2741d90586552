import { andThen, forEachInTurn } from '../../../base/async/index.ts';
import { isPlainObject, type Dictionary } from '../../../base/values/index.ts';
import { checkThat, defineValidator, type Check, type ValidatorEnvironment } from '../check.ts';
import { builtInError } from '../messages.ts';
import type { ValidationResult } from '../validation-result.ts';
import type { ValidatorReference } from '../validator.ts';

type Member = ValidatorReference | readonly [ValidatorReference, Dictionary];

/** The items of a list, set, map or plain object, each with the name under which its errors go. */
export function itemsOf(value: unknown): [name: string, item: unknown][] | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return Object.entries(value);
  if (value instanceof Set) return Object.entries([...value]);
  return value instanceof Map ? [...value].map(([key, item]) => [String(key), item]) : undefined;
}

const objectValidator = defineValidator({
  compile: () => (value, result, descend) => {
    if (typeof value === 'object' && !itemsOf(value)) descend(value, result);
    else result.add(builtInError(1241099149, Array.isArray(value) ? 'array' : typeof value));
  },
});

function compileAll(members: readonly Member[], environment: ValidatorEnvironment): Check[] {
  return members.map((member) =>
    Array.isArray(member)
      ? environment.compile(member[0], member[1])
      : environment.compile(member as ValidatorReference),
  );
}

export const structureValidators = {
  AggregateBoundary: objectValidator,
  GenericObject: objectValidator,
  Raw: defineValidator({ compile: () => () => {} }),

  BooleanValue: defineValidator({
    options: { expectedValue: true },
    compile: ({ expectedValue }) =>
      checkThat((value) => value !== expectedValue && builtInError(1361044943, expectedValue)),
  }),

  NotEmpty: defineValidator({
    acceptsEmptyValues: false,
    compile: () =>
      checkThat((value) => {
        if (value === null || value === undefined) return builtInError(1221560910);
        if (value === '') return builtInError(1221560718);
        const isCollection = value instanceof Set || value instanceof Map;
        return itemsOf(value)?.length === 0 && builtInError(isCollection ? 1354192552 : 1354192543);
      }),
  }),

  Count: defineValidator({
    options: { minimum: 0, maximum: Infinity },
    compile: ({ minimum, maximum }) =>
      checkThat((value) => {
        const count = itemsOf(value)?.length;
        if (count === undefined) return builtInError(1253718666);
        return (count < minimum || count > maximum) && builtInError(1253718831, minimum, maximum);
      }),
  }),

  Collection: defineValidator({
    options: { elementValidator: '' as ValidatorReference, elementValidatorOptions: {}, elementType: '' },
    compile({ elementValidator, elementValidatorOptions, elementType }, environment) {
      const validator = elementValidator || VALIDATORS_BY_TYPE.get(elementType);
      const check = validator ? environment.compile(validator, elementValidatorOptions) : undefined;
      return (value, result, descend) => {
        const items = itemsOf(value);
        if (!items) return result.add(builtInError(1317204797));
        descend(value, result);
        if (check === undefined) return undefined;
        return forEachInTurn(
          items,
          ([name, item]) => result.isCutShort || check(item, result.forProperty(name), descend),
        );
      };
    },
  }),

  Conjunction: defineValidator({
    options: { validators: [] as Member[] },
    acceptsEmptyValues: false,
    compile({ validators }, environment) {
      const checks = compileAll(validators, environment);
      return (value, result, descend) => forEachInTurn(checks, (check) => check(value, result, descend));
    },
  }),

  Disjunction: defineValidator({
    options: { validators: [] as Member[] },
    acceptsEmptyValues: false,
    compile({ validators }, environment) {
      const checks = compileAll(validators, environment);
      return (value, result, descend) => {
        const failures: ValidationResult[] = [];
        const tried = forEachInTurn(checks, (check) => {
          if (failures.some((failure) => !failure.hasErrors())) return undefined;
          failures.push(result.trial());
          return check(value, failures.at(-1)!, (nested) => descend(nested, result));
        });
        return andThen(tried, () => {
          if (failures.every((failure) => failure.hasErrors())) failures.forEach((failure) => result.merge(failure));
        });
      };
    },
  }),

  UniqueEntity: defineValidator({
    options: { identityProperties: undefined as string[] | undefined },
    compile:
      ({ identityProperties }, { entities }) =>
      async (value, result) => {
        if (await entities.hasDuplicate(value, identityProperties)) result.add(builtInError(1355785874));
      },
  }),
};

const VALIDATORS_BY_TYPE = new Map([
  ['string', 'String'],
  ['integer', 'Integer'],
  ['int', 'Integer'],
  ['float', 'Float'],
  ['number', 'Number'],
  ['DateTime', 'DateTime'],
]);
