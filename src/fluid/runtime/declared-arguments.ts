import type { ErrorDetails } from '../../base/errors/index.ts';
import { andThen, forEachInTurn, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject, type Dictionary } from '../../base/values/index.ts';
import {
  describeValue,
  isCollection,
  isScalar,
  isStringable,
  toBoolean,
  toFloat,
  toInteger,
  toText,
  valuesOf,
} from '../../php/index.ts';
import { fluidError } from '../errors.ts';
import { isPending, settle } from '../values/paths.ts';
import type { Scope } from './scope.ts';

/** What an `f:argument` says. The type is PHP's name for it. */
export interface DeclaredArgument {
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly default: unknown;
  place(): ErrorDetails;
}

interface TypeRule {
  readonly accepts: (value: unknown) => boolean;
  readonly fromScalar?: (value: unknown) => unknown;
}

const INTEGER: TypeRule = { accepts: Number.isInteger, fromScalar: toInteger };
const FLOAT: TypeRule = { accepts: (value) => typeof value === 'number', fromScalar: toFloat };
const BOOLEAN: TypeRule = { accepts: (value) => typeof value === 'boolean', fromScalar: toBoolean };
const COLLECTION: TypeRule = { accepts: isCollection };

const RULES = new Map<string, TypeRule>(
  Object.entries<TypeRule>({
    string: { accepts: (value) => typeof value === 'string' || isStringable(value), fromScalar: toText },
    int: INTEGER,
    integer: INTEGER,
    float: FLOAT,
    double: FLOAT,
    bool: BOOLEAN,
    boolean: BOOLEAN,
    array: COLLECTION,
    iterable: COLLECTION,
    countable: COLLECTION,
    object: { accepts: (value) => typeof value === 'object' && value !== null && !Array.isArray(value) },
    callable: { accepts: (value) => typeof value === 'function' },
    null: { accepts: (value) => value == null },
    mixed: { accepts: () => true },
  }),
);

export function declareArgument(given: Dictionary, place: () => ErrorDetails): DeclaredArgument {
  const hasDefault = Object.hasOwn(given, 'default');
  if (hasDefault && given.optional === false) {
    throw fluidError('FLUID_SYNTAX', 'An argument with a default is optional, and cannot be required.', place());
  }
  const required = !hasDefault && given.optional !== true;
  return { name: toText(given.name), type: toText(given.type), required, default: given.default, place };
}

export function isBooleanArgument({ type }: DeclaredArgument): boolean {
  return RULES.get(type) === BOOLEAN;
}

/** Checks and converts the variables that a template declares, and fills in the defaults. */
export function applyDeclaredArguments(declared: readonly DeclaredArgument[], scope: Scope): MaybePromise<void> {
  return forEachInTurn(declared, (argument) => {
    const { name, type, required } = argument;
    if (!scope.has(name)) {
      if (required)
        throw fluidError('FLUID_MISSING_ARGUMENT', `The argument "${name}" is not given.`, argument.place());
      return scope.set(name, argument.default);
    }
    const given = scope.get(name);
    if (type === 'mixed') return;
    return andThen(isPending(given) ? settle(given, scope.frame.view.rendering.iterables) : given, (value) => {
      const converted = isScalar(value) ? (RULES.get(type)?.fromScalar?.(value) ?? value) : value;
      if ((value == null && !required) || type.split('|').some((option) => fits(converted, option.trim()))) {
        return scope.set(name, converted);
      }
      const reason = `The argument "${name}" must be of type ${type}, but is ${describeValue(value)}.`;
      throw fluidError('FLUID_INVALID_ARGUMENT', reason, argument.place());
    });
  });
}

function fits(value: unknown, type: string): boolean {
  if (type.endsWith('[]')) {
    const first = isCollection(value) ? valuesOf(value)[0] : undefined;
    return isCollection(value) && (first == null || fits(first, type.slice(0, -2)));
  }
  if (/^\\?DateTime(?:Interface|Immutable)?$/.test(type)) return value instanceof Date;
  // The name of a class may be that of an interface, which leaves no trace in an object.
  const isInstance = typeof value === 'object' && value !== null && !Array.isArray(value) && !isPlainObject(value);
  return RULES.get(type)?.accepts(value) ?? isInstance;
}
