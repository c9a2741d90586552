import { messageOf, type MillraceError } from '../../../../base/errors/index.ts';
import { serializePhp, unserializePhp } from '../../../../php/index.ts';
import { databaseError, databaseFailure, type SqlValue } from '../../../database/index.ts';
import { persistenceError } from '../../errors.ts';
import type { ColumnDefinition } from '../entity-definition.ts';
import type { Conversion, Misfit, Operand, Storage } from './conversion.ts';
import { datetimeConversion, dayConversion } from './date-conversions.ts';
import { decimalConversion, floatConversion, integerConversion } from './number-conversions.ts';
import { fromStoredData, toStoredData } from './stored-data.ts';
import { characterMisfit, commaListConversion, textConversion } from './text-conversions.ts';

/** Converts between a field's value and its column's, in the form that Flow writes. */
export interface Codec {
  /** Takes what a driver gives or what `encode` made. */
  decode(stored: unknown): unknown;
  /** Refuses a value that would not come back as it is. */
  encode(value: unknown): SqlValue;
  /** Whether a field's value is the stored one. That need not fit, so that an old row can still be changed. */
  isStored(value: unknown, stored: unknown): boolean;
  /** By the column's definition, so the answer is the same on all engines that can hold the value. */
  misfitOf(value: unknown): Misfit | undefined;
  operandOf(value: unknown): Operand;
}

const NUMERIC = new Set(['smallint', 'integer', 'bigint', 'float', 'decimal']);

export function codecFor(definition: ColumnDefinition, description: string, storage: Storage): Codec {
  const { type, location } = definition;
  const conversion = conversionFor(definition, description, storage);
  const { decode } = conversion;
  const absent = definition.optional ? undefined : null;
  const isList = type === 'simple_array';
  const isStructured = type === 'json' || type === 'array';
  const wrongType = (value: unknown): MillraceError => {
    const reason = `${description} is of the type ${type}, which this ${typeof value} does not fit.`;
    const error = persistenceError('ENTITY_VALUE', reason, location);
    // No field's type rules out a malformed decimal, so that comes from a client.
    return typeof value === 'string' && NUMERIC.has(type) ? databaseFailure('value', error) : error;
  };
  const read = (stored: unknown): unknown => (stored === null ? (isList ? [] : absent) : decode(stored));
  const write = (value: unknown): SqlValue => {
    if (value === null || value === undefined) return null;
    const encoded = conversion.encode(value);
    if (encoded === undefined) throw wrongType(value);
    return encoded;
  };
  const misfitOf = (value: unknown): Misfit | undefined => {
    if (value !== null && value !== undefined) return conversion.misfitOf?.(value);
    return definition.nullable ? undefined : { kind: 'missing', isLeftToEngine: true };
  };
  return {
    decode: read,
    isStored(value, stored) {
      if (isStructured && write(value) === stored) return true;
      const present = read(stored);
      if (value === present || (value instanceof Date && present instanceof Date && +value === +present)) return true;
      // Engines spell the same value in different ways, so the stored one is compared as it would be written.
      return isSame(write(value), write(present));
    },
    misfitOf,
    encode(value) {
      const [encoded, misfit] = [write(value), misfitOf(value)];
      if (misfit === undefined || misfit.isLeftToEngine) return encoded;
      throw databaseFailure('value', persistenceError('ENTITY_VALUE', `${description} ${demandOf(misfit)}.`, location));
    },
    operandOf(value) {
      if (conversion.operandOf === undefined) {
        const encoded = write(value);
        return misfitOf(value) ? { value: '', side: 1 } : { value: encoded, side: 0 };
      }
      const operand = conversion.operandOf(value);
      if (operand) return operand;
      write(value);
      throw databaseError('QUERY_INVALID', `${description} is compared with ${String(value)}.`);
    },
  };
}

function isSame(one: SqlValue, other: SqlValue): boolean {
  return one instanceof Uint8Array && other instanceof Uint8Array ? Buffer.compare(one, other) === 0 : one === other;
}

function demandOf(misfit: Misfit): string {
  switch (misfit.kind) {
    case 'length':
      return `holds up to ${misfit.maximum} characters`;
    case 'range':
      return `holds numbers from ${misfit.minimum} to ${misfit.maximum}`;
    case 'scale':
      return `holds up to ${misfit.maximum} decimal places, so the value must be rounded first`;
    case 'digits':
      return `is kept as a float by this database, which holds ${misfit.maximum} significant digits`;
    case 'year':
      return 'holds valid dates in the years 1 to 9999';
    case 'item':
      return 'holds items of its declared type that have no comma, and no empty text alone';
    case 'characters':
      return 'holds no half of a surrogate pair';
    default:
      return 'holds no such value';
  }
}

function conversionFor(definition: ColumnDefinition, description: string, storage: Storage): Conversion {
  const { type, holds } = definition;
  switch (type) {
    case 'string':
    case 'text':
      return textConversion(definition);
    case 'smallint':
    case 'integer':
    case 'bigint':
      return holds?.scalar === 'boolean' ? booleanConversion(Number) : integerConversion(definition, storage);
    case 'float':
      return floatConversion(definition);
    case 'decimal':
      return decimalConversion(definition, storage);
    case 'boolean':
      return booleanConversion(Boolean, holds?.scalar === 'number' ? Number : undefined);
    case 'datetime':
      return datetimeConversion(definition, storage);
    case 'date':
      return dayConversion(definition, storage);
    case 'json':
    case 'array':
      return structuredConversion(definition, description);
    case 'simple_array':
      return commaListConversion(definition);
    case 'blob':
      // Both copy, so that a change made in place differs from what was read.
      return {
        decode: (stored) => Buffer.from(new Uint8Array(stored as ArrayBuffer)),
        encode: (value) => (value instanceof Uint8Array ? Buffer.from(value) : undefined),
      };
  }
}

function booleanConversion(
  write: (value: unknown) => SqlValue,
  decode: Conversion['decode'] = (stored) => Number(stored) !== 0,
): Conversion {
  return {
    decode,
    encode: (value) => (typeof value === 'boolean' || value === 0 || value === 1 ? write(value) : undefined),
  };
}

function structuredConversion({ type, holds, location }: ColumnDefinition, description: string): Conversion {
  const isPhp = type === 'array';
  const [parse, print] = isPhp ? [unserializePhp, serializePhp] : [JSON.parse, JSON.stringify];
  const guarded = <T>(convert: () => T): T => {
    try {
      return convert();
    } catch (cause) {
      const reason = `The value of ${description} cannot be converted: ${messageOf(cause)}.`;
      throw persistenceError('ENTITY_VALUE', reason, { ...location, cause });
    }
  };
  const encode = (value: unknown): string => guarded(() => print(holds ? toStoredData(value, holds, isPhp) : value));
  // A column that held text before has empty ones.
  const dataIn = (text: unknown): unknown => (text === '' ? [] : parse(String(text)));
  return {
    decode: (text) => guarded(() => (holds ? fromStoredData(dataIn(text), holds) : dataIn(text))),
    encode,
    // JSON escapes the characters that a database cannot take.
    misfitOf: (value) => (isPhp ? characterMisfit(encode(value)) : undefined),
  };
}
