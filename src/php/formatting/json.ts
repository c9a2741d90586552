import { publicEntriesOf } from '../../base/values/index.ts';
import { phpError } from '../errors.ts';
import { entriesOf, isCollection, isList, type Entry } from '../values/collections.ts';
import { toText } from '../values/conversion.ts';

const MAX_DEPTH = 512;

/**
 * PHP's `json_encode()` with `JSON_HEX_TAG`, so the result is ASCII and cannot end a script element.
 * An object gives its public fields.
 */
export function encodeJson(value: unknown, forceObject = false, depth = 0): string {
  if (depth > MAX_DEPTH)
    throw phpError('FLUID_LIMIT', `The value refers to itself, or nests more than ${MAX_DEPTH} deep.`);
  const data = hasToJson(value) ? value.toJSON('') : value;
  if (typeof data === 'string') return encodeText(data);
  if (typeof data === 'number') return encodeNumber(data);
  if (typeof data === 'boolean' || typeof data === 'bigint') return String(data);
  if (typeof data !== 'object' || data === null) return 'null';
  const entries: Entry[] = isCollection(data) ? entriesOf(data) : publicEntriesOf(data);
  const encode = (item: unknown): string => encodeJson(item, forceObject, depth + 1);
  if (!forceObject && isCollection(data) && isList(entries))
    return `[${entries.map(([, item]) => encode(item)).join()}]`;
  return `{${entries.map(([key, item]) => `${encodeText(toText(key))}:${encode(item)}`).join()}}`;
}

function hasToJson(value: unknown): value is { toJSON(key: string): unknown } {
  return typeof (value as { toJSON?: unknown } | undefined)?.toJSON === 'function';
}

function encodeText(text: string): string {
  return JSON.stringify(text).replace(/[</>\u0080-\uffff]/g, (character) => {
    if (character === '/') return '\\/';
    const digits = character.charCodeAt(0).toString(16).padStart(4, '0');
    return `\\u${character < '\u0080' ? digits.toUpperCase() : digits}`;
  });
}

function encodeNumber(number: number): string {
  if (!Number.isFinite(number)) throw phpError('FLUID_INVALID_VALUE', `JSON cannot hold ${toText(number)}.`);
  const size = Math.abs(number);
  if (size === 0 || (size >= 1e-4 && size < 1e15) || Number.isSafeInteger(number)) return String(number);
  return number.toExponential().replace(/^(-?\d)e/, '$1.0e');
}
