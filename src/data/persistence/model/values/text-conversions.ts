import { Decimal } from '../../../../base/values/index.ts';
import { countCodePoints } from '../../../../base/text/index.ts';
import type { ColumnDefinition } from '../entity-definition.ts';
import type { Conversion, Misfit } from './conversion.ts';
import { readerFor } from './number-conversions.ts';

/** Half of a pair has no form in UTF-8, and drivers would send a replacement character. */
const LONE_SURROGATE = /\p{Surrogate}/u;

export function textConversion(definition: ColumnDefinition): Conversion {
  const maximum = definition.type === 'string' ? (definition.length ?? 255) : Infinity;
  const holdsBoolean = definition.holds?.scalar === 'boolean';
  const encode = (value: unknown): string | undefined => {
    const isText = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
    return isText || (typeof value === 'boolean' && definition.holds?.scalar !== 'string') ? String(value) : undefined;
  };
  return {
    decode: holdsBoolean ? booleanIn : readerFor(definition, String),
    encode,
    misfitOf(value) {
      const text = encode(value) ?? '';
      return characterMisfit(text) ?? (text.length > maximum ? lengthMisfit(text, maximum) : undefined);
    },
    operandOf(value) {
      const text = encode(value);
      return text === undefined ? undefined : { value: text, side: LONE_SURROGATE.test(text) ? -1 : 0 };
    },
  };
}

/** Doctrine's `simple_array`: the items joined by commas, and null for none. */
export function commaListConversion({ holds }: ColumnDefinition): Conversion {
  const kind = holds?.item.scalar ?? 'string';
  const read: (text: string) => unknown = ITEM_READERS[kind];
  const write = (item: unknown): string => (item instanceof Date ? (item.toJSON() ?? '') : String(item));
  const isKept = (item: unknown): boolean =>
    (item instanceof Date ? kind === 'date' && item.toJSON() !== null : typeof item === kind) &&
    !write(item).includes(',');
  return {
    decode: (text) => (text === '' ? [] : String(text).split(',').map(read)),
    encode(items) {
      if (!Array.isArray(items)) return undefined;
      // Items that would not come back must not pass for those that are stored.
      if (!items.every(isKept) || (items.length === 1 && items[0] === '')) return `\0${items.map(write).join()}`;
      return items.length === 0 ? null : items.map(write).join();
    },
    misfitOf(items) {
      if (!Array.isArray(items)) return undefined;
      const text = items.map(write).join();
      return [...items].every(isKept) && (text !== '' || items.length === 0) ? characterMisfit(text) : { kind: 'item' };
    },
  };
}

const ITEM_READERS = {
  string: (text: string) => text,
  number: Number,
  bigint: (text: string) => Decimal.from(text)?.truncated(0).units ?? text,
  boolean: booleanIn,
  date: (text: string) => new Date(text),
};

export function characterMisfit(text: string): Misfit | undefined {
  if (LONE_SURROGATE.test(text)) return { kind: 'characters' };
  return text.includes('\0') ? { kind: 'characters', isLeftToEngine: true } : undefined;
}

function lengthMisfit(text: string, maximum: number): Misfit | undefined {
  if (countCodePoints(text) <= maximum) return undefined;
  // PostgreSQL and MariaDB cut off white space that is too much, and say nothing.
  return { kind: 'length', maximum, isLeftToEngine: countCodePoints(text.trimEnd()) > maximum };
}

function booleanIn(text: unknown): boolean {
  return text === 'true' || text === '1';
}
