import { messageOf } from '../../../base/errors/index.ts';
import { serializePhp, unserializePhp } from '../../../php/index.ts';
import { databaseFailure, type SqlDates, type SqlValue } from '../../database/index.ts';
import { persistenceError } from '../errors.ts';
import type { ColumnDefinition } from './entity-definition.ts';

/** Converts between a field's value and its column's, in the form that Flow writes. */
export interface Codec {
  /** Takes what a driver gives or what `encode` made. */
  decode(stored: unknown): unknown;
  encode(value: unknown): SqlValue;
}

/** Sees no null. `encode` gives undefined for a value of the wrong type. */
interface Conversion {
  decode(stored: unknown): unknown;
  encode(value: unknown): SqlValue | undefined;
}

const DECIMAL = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;
const NUMERIC = new Set(['smallint', 'integer', 'bigint', 'float', 'decimal']);

export function codecFor(definition: ColumnDefinition, description: string, dates: SqlDates): Codec {
  const { decode, encode } = conversionFor(definition, description, dates);
  const absent = definition.optional ? undefined : null;
  const isList = definition.type === 'simple_array';
  return {
    decode: (stored) => (stored === null ? (isList ? [] : absent) : decode(stored)),
    encode(value) {
      if (value === null || value === undefined) return null;
      const encoded = encode(value);
      if (encoded !== undefined) return encoded;
      const reason = `${description} is of the type ${definition.type}, which this ${typeof value} does not fit.`;
      const error = persistenceError('ENTITY_VALUE', reason, definition.location);
      // No field's type rules out a malformed decimal, a huge bigint or a comma in a list, so these come from clients.
      const isUnbounded = typeof value === 'string' || typeof value === 'bigint';
      const isMalformed = isList ? Array.isArray(value) : isUnbounded && NUMERIC.has(definition.type);
      throw isMalformed ? databaseFailure('value', error) : error;
    },
  };
}

function conversionFor(definition: ColumnDefinition, description: string, dates: SqlDates): Conversion {
  const structured = (parse: (text: string) => unknown, write: (value: unknown) => string): Conversion => {
    const guarded = <T>(convert: () => T): T => {
      try {
        return convert();
      } catch (cause) {
        const reason = `The value of ${description} cannot be converted: ${messageOf(cause)}.`;
        throw persistenceError('ENTITY_VALUE', reason, { ...definition.location, cause });
      }
    };
    return { decode: (text) => guarded(() => parse(String(text))), encode: (value) => guarded(() => write(value)) };
  };
  const parseDate = (text: unknown): Date => dates.parse(text as string);
  switch (definition.type) {
    case 'string':
    case 'text':
      return { decode: String, encode: (value) => (typeof value === 'object' ? undefined : String(value)) };
    case 'smallint':
    case 'integer':
      return { decode: Number, encode: (value) => (Number.isInteger(numberIn(value)) ? numberIn(value) : undefined) };
    case 'float':
      return { decode: Number, encode: numberIn };
    case 'bigint':
      return {
        decode: definition.asNumber ? Number : (stored) => BigInt(stored as string),
        encode: (value) => (isInt64(String(value)) ? String(value) : undefined),
      };
    case 'decimal': {
      // SQLite stores a decimal as a number, and so forgets its trailing zeros.
      const scale = definition.scale ?? 0;
      const toText = (stored: unknown): unknown => (typeof stored === 'number' ? stored.toFixed(scale) : stored);
      return {
        decode: definition.asNumber ? Number : toText,
        encode: (value) => (numberIn(String(value)) === undefined ? undefined : (toText(value) as string)),
      };
    }
    case 'boolean':
      return {
        decode: (stored) => Number(stored) !== 0,
        encode: (value) => (typeof value === 'boolean' || value === 0 || value === 1 ? Boolean(value) : undefined),
      };
    case 'datetime':
    case 'date': {
      const length = definition.type === 'date' ? 10 : undefined;
      return {
        decode: parseDate,
        encode: (value) => (value instanceof Date ? dates.format(value).slice(0, length) : undefined),
      };
    }
    case 'json':
      return structured(JSON.parse, JSON.stringify);
    case 'array':
      return structured(unserializePhp, serializePhp);
    case 'simple_array':
      return { decode: (text) => (text === '' ? [] : String(text).split(',')), encode: joinedWithCommas };
    case 'blob':
      // Both copy, so that a change made in place differs from what was read.
      return {
        decode: (stored) => Buffer.from(new Uint8Array(stored as ArrayBuffer)),
        encode: (value) => (value instanceof Uint8Array ? Buffer.from(value) : undefined),
      };
  }
}

/** SQLite would store a larger one as a float, which no later query could read back. */
function isInt64(text: string): boolean {
  return /^-?\d{1,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}

function numberIn(value: unknown): number | undefined {
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

function joinedWithCommas(items: unknown): string | null | undefined {
  if (!Array.isArray(items) || items.some((item) => String(item).includes(','))) return undefined;
  return items.length === 0 ? null : items.join(',');
}
