// Input on its way into an entity, where the column and the present value say how to read it.
import { isDeepStrictEqual } from 'node:util';
import { andThen } from '../../../base/async/index.ts';
import { Decimal, type Dictionary } from '../../../base/values/index.ts';
import { toText } from '../../../php/index.ts';
import { currentHttpRequest } from '../../../http/index.ts';
import type { EntityType, Property } from '../../../data/persistence/index.ts';
import { FAILED, type Convert, type Entry, type MappingStep } from '../mapping-step.ts';
import { checkFit } from './column-fit.ts';
import { failAsAmbiguous, mayBeThousands, unambiguousNumber } from './number-converters.ts';
import { isAsShown, withLineFeeds } from './shown-values.ts';

const FORM_TYPES = new Set(['application/x-www-form-urlencoded', 'multipart/form-data']);
const EXACT_NUMBERS = new Set(['smallint', 'integer', 'bigint', 'decimal']);

/** Where the input of one step will be stored. */
interface Place {
  readonly input: EntityInput;
  /** Undefined within a column's value. */
  readonly property: Property | undefined;
  /** Undefined for a new entity. */
  readonly present: { readonly value: unknown } | undefined;
  /** Whether any input below differs from the present value. Undefined until there has been some. */
  isChanged?: boolean;
}

/** A stored object, list or map for which input makes a replacement. */
interface EditedValue {
  readonly value: object;
  readonly isForm: boolean;
  keepsOmitted(name: string): boolean;
}

const places = new WeakMap<MappingStep, Place>();

/** The input for one entity. Make it before its entries are converted. */
export class EntityInput {
  readonly isForm = FORM_TYPES.has(currentHttpRequest.get()?.mediaType ?? '');
  /** The properties that a form has sent back as it showed them. */
  readonly untouched = new Set<string>();

  constructor(
    readonly type: EntityType,
    readonly step: MappingStep,
    private readonly stored: object | undefined,
    readonly locale: () => string,
  ) {
    places.set(step, { input: this, property: undefined, present: stored && { value: stored } });
  }

  /** Setters may change what they are given, so it is the fields that must fit their columns afterwards. */
  write<T extends object>(converted: readonly Entry[], write: (entries: readonly Entry[]) => T): T {
    const entries = converted.filter(([name]) => !this.untouched.has(name));
    const earlier = entries.map(([name]) => (this.stored as Dictionary | undefined)?.[name]);
    const entity = write(entries);
    for (const [index, [name, given]] of entries.entries()) {
      const property = this.type.properties.get(name);
      if (property === undefined || given === FAILED) continue;
      const value = property.kind === 'relation' ? given : (entity as Dictionary)[name];
      checkFit(property, value, earlier[index], this.step.child(name));
    }
    return entity;
  }
}

/** The converter for an entry of the input at `step`, with regard to where it will be stored, if anywhere. */
export function intoPlace(convert: Convert, step: MappingStep, name: string): Convert {
  const outer = places.get(step);
  if (outer === undefined) return convert;
  const { input } = outer;
  const isField = input.step === step;
  const property = isField ? input.type.properties.get(name) : innerPropertyOf(outer.property, name);
  if (isField && (property === undefined || property.kind === 'relation')) return convert;
  const present = entryOf(outer.present?.value, name);
  const place: Place = { input, property, present };
  return (source, inner) => {
    places.set(inner, place);
    const keep = (): unknown => {
      if (isField) input.untouched.add(name);
      outer.isChanged ??= false;
      return present!.value;
    };
    const isEdit = input.isForm && present !== undefined;
    if (isEdit && source !== present.value && isAsShown(source, present.value, inner.configuration)) return keep();
    const isTyped = typeof source === 'string' && !isPrintOf(present?.value, source);
    const read = isTyped ? readText(source, place, inner) : source;
    return andThen(read === FAILED ? read : convert(read, inner), (value) => {
      // A constructor need not make the same of the same values again.
      if (isEdit && property?.kind === 'embedded' && place.isChanged === false && value !== FAILED) return keep();
      // Under `unknown` or a union with `string`, nothing turns the text back into what it stood for.
      if (isEdit && !isField && typeof value === 'string' && isPrintOf(present.value, value)) return keep();
      outer.isChanged ||= !isEdit || !isDeepStrictEqual(value, present.value);
      return value;
    });
  };
}

/**
 * A form speaks only of its fields. Other input gives a value whole, as far as it may write it. It may also have moved
 * the items of a list, so within a column's value nothing tells what it replaces.
 */
export function editedValueAt(step: MappingStep): EditedValue | undefined {
  const place = places.get(step);
  const value = place?.present?.value;
  if (place === undefined || typeof value !== 'object' || value === null) return undefined;
  const { isForm } = place.input;
  if (!isForm && place.property === undefined) return undefined;
  return { value, isForm, keepsOmitted: (name) => isForm || step.configuration.decide(name) !== 'map' };
}

function isPrintOf(value: unknown, text: string): boolean {
  if (typeof value === 'boolean') return text === toText(value);
  return text === (typeof value === 'number' || typeof value === 'bigint' ? String(value) : value);
}

function innerPropertyOf(outer: Property | undefined, name: string): Property | undefined {
  return outer?.kind === 'embedded' ? outer.properties.find((property) => property.name === name) : undefined;
}

/** A property without a value has been shown as empty, while an item that a list lacks is a new one. */
function entryOf(owner: unknown, name: string): Place['present'] {
  if (typeof owner !== 'object' || owner === null || owner instanceof Set) return undefined;
  if (owner instanceof Map) {
    const key = [name, Number(name)].find((candidate) => owner.has(candidate));
    return key === undefined ? undefined : { value: owner.get(key) };
  }
  return Array.isArray(owner) && !Object.hasOwn(owner, name) ? undefined : { value: (owner as Dictionary)[name] };
}

function readText(text: string, { input, property, present }: Place, step: MappingStep): unknown {
  const column = property?.kind === 'field' ? property.column.definition : undefined;
  if (column && EXACT_NUMBERS.has(column.type) && column.holds?.scalar !== 'boolean') {
    if (text === '') return column.nullable && column.holds?.scalar === 'string' ? null : text;
    const scale = column.type === 'decimal' ? (column.scale ?? 0) : 0;
    if (scale > 2 && mayBeThousands(text, step)) return failAsAmbiguous(text, step);
    const number = unambiguousNumber(text, input.locale, scale);
    if (number === undefined) return step.fail(scale === 0 ? 'integerNotation' : 'numberNotation');
    if (scale === 0 || column.holds?.scalar !== 'number') return number;
    // With its comma or without its trailing zeros, the converter for numbers has no doubts of its own.
    return Decimal.from(text.trim())?.toString() ?? text;
  }
  if (!input.isForm || !text.includes('\r\n')) return text;
  // A browser sends each line break as two characters, whatever it was shown and however it counted them.
  const hadLineFeeds = typeof present?.value === 'string' && /(?<!\r)\n/.test(present.value);
  const isTooLong = column?.type === 'string' && text.length > (column.length ?? 255);
  return hadLineFeeds || isTooLong ? withLineFeeds(text) : text;
}
