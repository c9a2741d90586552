import { didYouMean } from '../../../base/errors/index.ts';
import { andThen } from '../../../base/async/index.ts';
import { isPlainObject } from '../../../base/values/index.ts';
import { membersOf, type PropertyFact, type Reflection, type TypeFact } from '../../../core/reflection/index.ts';
import { mappingError } from '../errors.ts';
import {
  failAsMissing,
  FAILED,
  isBlank,
  type Convert,
  type ConverterFactory,
  type Entry,
  type MappingStep,
} from '../mapping-step.ts';
import { allowedEntries, convertEntries, hasFailed } from './list-converters.ts';
import { inEditedOrder, keptProperties } from './omitted-values.ts';
import { intoPlace } from './stored-input.ts';
import { declaredTypeOf } from './union-converter.ts';

/** Object types, and interfaces that describe only data. */
export function plainObjectConverters(reflection: Reflection): ConverterFactory {
  return (type, converterFor) => {
    if (type.kind === 'object') return plainObjectConverter(type.properties, converterFor);
    if (type.kind !== 'named' || reflection.factsOf(type.name)?.kind !== 'interface') return undefined;
    const isData = reflection.methodsOf(type.name).length === 0;
    return isData ? plainObjectConverter(reflection.propertiesOf(type)!, converterFor) : undefined;
  };
}

function plainObjectConverter(properties: readonly PropertyFact[], converterFor: (type: TypeFact) => Convert): Convert {
  const types = new Map(properties.map((property) => [property.name, declaredTypeOf(property)]));
  return (source, step) => {
    if (!isPlainObject(source)) return failAsNoObject(source, step);
    const given = knownEntries(allowedEntries(Object.entries(source), step), [...types.keys()], step);
    const kept = keptProperties(properties, given, step);
    const entries = [...given, ...missingEntries(properties, [...given, ...kept])];
    return andThen(
      convertEntries(entries, step, (name) => intoPlace(converterFor(types.get(name)!), step, name)),
      (converted) => (hasFailed(converted) ? FAILED : Object.fromEntries(inEditedOrder([...converted, ...kept], step))),
    );
  };
}

export function failAsNoObject(source: unknown, step: MappingStep): typeof FAILED {
  if (isBlank(source)) return failAsMissing(source, step);
  return step.fail(1241099149, Array.isArray(source) ? 'array' : typeof source);
}

/** Refuses an allowed name that the type doesn't have, unless the configuration skips unknown properties. */
export function knownEntries(entries: readonly Entry[], names: readonly string[], step: MappingStep): Entry[] {
  return entries.filter(([name]) => {
    if (names.includes(name)) return true;
    if (step.configuration.skipsUnknown) return false;
    const reason = `${step.child(name).subject} is not a property that can be written.`;
    throw mappingError('MAPPING_INPUT_INVALID', reason, { hint: didYouMean(name, names) });
  });
}

/** A null for each required member that the input leaves out, so that its converter accepts or reports the gap. */
export function missingEntries(members: readonly PropertyFact[], given: readonly Entry[]): Entry[] {
  return members
    .filter(({ type, optional }) => !optional && !membersOf(type).some(({ kind }) => kind === 'undefined'))
    .filter(({ name }) => !given.some(([givenName]) => givenName === name))
    .map(({ name }) => [name, null]);
}
