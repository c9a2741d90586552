import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { isPlainObject } from '../../../base/values/index.ts';
import { membersOf, type TypeFact } from '../../../core/reflection/index.ts';
import { FAILED, isBlank, type Convert, type ConverterFactory, type MappingStep } from '../mapping-step.ts';
import { isBlankDate } from './date-converter.ts';

interface Alternative {
  readonly type: TypeFact;
  readonly convert: Convert;
}

/** The type of a parameter or property, which admits `undefined` when it is optional. */
export function declaredTypeOf({ type, optional }: { type: TypeFact; optional: boolean }): TypeFact {
  return optional ? { kind: 'union', members: [...membersOf(type), { kind: 'undefined' }] } : type;
}

export const unionConverterFor: ConverterFactory = (type, converterFor) => {
  if (type.kind !== 'union') return undefined;
  const all = membersOf(type);
  const members = all.filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
  if (members.length === all.length) {
    const alternatives = members.map((member) => ({ type: member, convert: converterFor(member) }));
    return (source, step) => convertToFirstFit(candidatesFor(source, alternatives), source, step);
  }
  const convert = converterFor(members.length === 1 ? members[0]! : { kind: 'union', members });
  const nothing = all.some(({ kind }) => kind === 'null') ? null : undefined;
  const readsEmptyText = members.some(hasValueForEmptyText);
  const isDate = members.some(({ kind }) => kind === 'date');
  return (source, step) => {
    const isNothing = source === '' ? !readsEmptyText : isBlank(source) || (isDate && isBlankDate(source));
    return isNothing ? nothing : convert(source, step);
  };
};

/** An unticked checkbox and a list without a choice both arrive as an empty text. */
function hasValueForEmptyText(type: TypeFact): boolean {
  return ['string', 'unknown', 'boolean', 'array'].includes(type.kind) || (type.kind === 'literal' && !type.value);
}

/** The members that have the input's own shape or, failing that, all of them. */
function candidatesFor(source: unknown, alternatives: readonly Alternative[]): readonly Alternative[] {
  const alike = alternatives.filter(({ type }) => hasShapeOf(source, type));
  return alike.length > 0 ? alike : alternatives;
}

function hasShapeOf(source: unknown, type: TypeFact): boolean {
  switch (type.kind) {
    case 'literal':
      return source === type.value;
    case 'integer':
      return Number.isInteger(source);
    case 'array':
      return Array.isArray(source);
    case 'record':
    case 'named':
      return isPlainObject(source);
    case 'object':
      return (
        isPlainObject(source) &&
        type.properties.every(({ name, type: property, optional }) =>
          Object.hasOwn(source, name)
            ? property.kind !== 'literal' || String(property.value) === source[name] || property.value === source[name]
            : optional,
        )
      );
    default:
      return typeof source === type.kind;
  }
}

function convertToFirstFit(
  candidates: readonly Alternative[],
  source: unknown,
  step: MappingStep,
): MaybePromise<unknown> {
  const [first, ...others] = candidates as [Alternative, ...Alternative[]];
  // Converting an object may change an entity or store a file, so it is never just tried.
  if (others.length === 0 || typeof source === 'object') return first.convert(source, step);
  return andThen(first.convert(source, step.trial()), (value) =>
    value === FAILED ? convertToFirstFit(others, source, step) : value,
  );
}
