import type { Class, Dictionary } from '../base/values/index.ts';
import {
  describeValue,
  dictionaryOf,
  isCollection,
  isScalar,
  isStringable,
  toBoolean,
  toFloat,
  toInteger,
  toText,
  valuesOf,
  type FluidCollection,
} from '../php/index.ts';
import { fluidError } from './errors.ts';

interface TypesByName {
  string: string;
  integer: number;
  float: number;
  /** Written as a condition: `{a} > 1 && {b}`. */
  boolean: boolean;
  /** The values of any collection. */
  list: readonly unknown[];
  /** Any collection, by key. */
  dictionary: Readonly<Dictionary>;
  /** An array, plain object, Map or other iterable, as it was given. */
  collection: FluidCollection;
  object: object;
  mixed: unknown;
}

export type ArgumentType = keyof TypesByName | Class;

export interface ArgumentDefinition {
  readonly type: ArgumentType;
  readonly description?: string;
  /** The template must give the argument, and its value may not be null unless it is `nullable` or `mixed`. */
  readonly required?: boolean;
  readonly nullable?: boolean;
  /** Stands in when the argument is absent or null. */
  readonly default?: unknown;
  /** The only values allowed. */
  readonly oneOf?: readonly (string | number)[];
  /** Variables in the argument are escaped, for a ViewHelper that prints it as it is. */
  readonly escape?: boolean;
  /** A promise or lazy query arrives as it is, not awaited. For a dictionary, that holds for its entries. */
  readonly lazy?: boolean;
  /** `createTag` writes the argument as an attribute. */
  readonly attribute?: boolean;
}

export type ArgumentDefinitions = Readonly<Dictionary<ArgumentDefinition>>;

type ValueOf<Definition extends ArgumentDefinition> = Definition extends { oneOf: readonly (infer Choice)[] }
  ? Choice
  : Definition['type'] extends Class<infer Instance>
    ? Instance
    : TypesByName[Definition['type'] & keyof TypesByName];

type AbsenceOf<Definition> = Definition extends { default: {} } | { required: true; nullable?: false; type: unknown }
  ? never
  : undefined;

export type ArgumentValues<Definitions extends ArgumentDefinitions> = {
  readonly [Name in keyof Definitions]: ValueOf<Definitions[Name]> | AbsenceOf<Definitions[Name]>;
};

/** What the `render` method of a ViewHelper class gets: `Arguments<typeof GreetViewHelper>`. */
export type Arguments<Type extends { readonly arguments: ArgumentDefinitions }> = ArgumentValues<Type['arguments']>;

/** Keeps the literal types of the definitions, from which `Arguments` infers the types of the values. */
export function defineArguments<const Definitions extends ArgumentDefinitions>(definitions: Definitions): Definitions {
  return definitions;
}

export function typeNameOf({ type, oneOf }: ArgumentDefinition): string {
  return oneOf?.join(' | ') ?? (typeof type === 'string' ? type : type.name);
}

/** Converts a value as PHP converts scalars, and refuses one that does not fit. Null becomes the default. */
export function convertArgument(value: unknown, definition: ArgumentDefinition, name: string, owner: string): unknown {
  const { type, oneOf } = definition;
  if (value == null) {
    if (!definition.required || definition.nullable || type === 'mixed') return definition.default;
  } else {
    const converted = convert(value, type);
    if (converted !== undefined && (oneOf?.includes(converted as string) ?? true)) return converted;
  }
  const actual = oneOf && isScalar(value) ? `"${toText(value)}"` : describeValue(value);
  const reason = `The argument "${name}" of ${owner} must be of type ${typeNameOf(definition)}, but is ${actual}.`;
  throw fluidError('FLUID_INVALID_ARGUMENT', reason);
}

function convert(value: {}, type: ArgumentType): unknown {
  switch (type) {
    case 'mixed':
      return value;
    case 'string':
      return isScalar(value) || isStringable(value) ? toText(value) : undefined;
    case 'integer':
      return isScalar(value) ? toInteger(value) : undefined;
    case 'float':
      return isScalar(value) ? toFloat(value) : undefined;
    case 'boolean':
      return toBoolean(value);
    case 'list':
      return isCollection(value) ? valuesOf(value) : undefined;
    case 'dictionary':
      return isCollection(value) ? dictionaryOf(value) : undefined;
    case 'collection':
      return isCollection(value) ? value : undefined;
    case 'object':
      return typeof value === 'object' ? value : undefined;
    default:
      return value instanceof type ? value : undefined;
  }
}
