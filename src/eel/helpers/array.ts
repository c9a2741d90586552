import { normalizeKey, shuffled } from '../../base/values/index.ts';
import {
  collectionFrom,
  entriesOf,
  isCollection,
  isNumeric,
  isScalar,
  sizeOf,
  toBoolean,
  valuesOf,
  type Entry,
  type FluidCollection,
} from '../../php/index.ts';
import { isArrow, type Arrow } from '../arrows.ts';
import { eelError } from '../errors.ts';
import { asCollection, asInteger, asNumber, asText, invalidValue, isIdentical } from '../values.ts';
import { defineHelper } from './define-helper.ts';

const MAX_RANGE = 1_000_000;

const entries = (collection: unknown): Entry[] => entriesOf(asCollection(collection));
const values = (collection: unknown): readonly unknown[] => valuesOf(asCollection(collection));
const unnamed = (items: readonly unknown[]): Entry[] => items.map((item) => [0, item]);

/** Every method leaves its arguments as they are. Most take maps as well as lists, as PHP's functions do. */
export const arrayHelper = defineHelper('Array', {
  concat: (first: unknown, second: unknown, ...others: unknown[]) =>
    renumbered([first, second, ...others].flatMap((part) => (isCollection(part) ? entriesOf(part) : unnamed([part])))),
  join: (collection: unknown, separator: unknown = ',') => values(collection).map(asText).join(asText(separator)),
  slice: (collection: unknown, begin: unknown, end: unknown = null) =>
    renumbered(entries(collection).slice(asInteger(begin), end === null ? undefined : asInteger(end))),
  reverse: (collection: unknown) => renumbered(entries(collection).reverse()),
  keys: (collection: unknown) => entries(collection).map(([key]) => key),
  values: (collection: unknown) => [...values(collection)],
  length: (collection: unknown) => sizeOf(asCollection(collection)),
  isEmpty: (collection: unknown) => sizeOf(asCollection(collection)) === 0,
  first: (collection: unknown) => (entries(collection)[0] ?? [0, false])[1],
  last: (collection: unknown) => (entries(collection).at(-1) ?? [0, false])[1],
  indexOf(collection: unknown, element: unknown, fromIndex: unknown = 0) {
    const all = entries(collection);
    const found = all.slice(asInteger(fromIndex)).find(([, value]) => isIdentical(value, element));
    return found === undefined ? -1 : typeof found[0] === 'number' ? found[0] : all.indexOf(found);
  },
  random: (collection: unknown) => shuffled(values(collection))[0],
  sort: (collection: unknown) =>
    renumbered(entries(collection).sort(([, a], [, b]) => naturalOrder(asText(a), asText(b)))),
  ksort: (collection: unknown) =>
    collectionFrom(
      entries(collection).sort(([a], [b]) => naturalOrder(asText(a).toUpperCase(), asText(b).toUpperCase())),
    ),
  shuffle: (collection: unknown, preserveKeys: unknown = true) =>
    toBoolean(preserveKeys) ? collectionFrom(shuffled(entries(collection))) : shuffled(values(collection)),
  unique(collection: unknown) {
    const seen = new Set<unknown>();
    const isNew = (identity: unknown): boolean => !seen.has(identity) && Boolean(seen.add(identity));
    return collectionFrom(
      entries(collection).filter(([, value]) => isNew(value == null || isScalar(value) ? asText(value) : value)),
    );
  },
  pop: (collection: unknown) => collectionFrom(entries(collection).slice(0, -1)),
  push(collection: unknown, element: unknown, ...others: unknown[]) {
    const existing = entries(isScalar(collection) ? [collection] : (collection ?? []));
    const next = existing.reduce((free, [key]) => (typeof key === 'number' ? Math.max(free, key + 1) : free), 0);
    return collectionFrom([...existing, ...[element, ...others].map((item, index): Entry => [next + index, item])]);
  },
  shift: (collection: unknown) => renumbered(entries(collection).slice(1)),
  // As in Flow, each element goes in front of the one before it.
  unshift: (collection: unknown, element: unknown, ...others: unknown[]) =>
    renumbered([...unnamed([element, ...others].reverse()), ...entries(collection)]),
  splice(collection: unknown, offset: unknown, length: unknown = 1, ...replacements: unknown[]) {
    const all = entries(collection);
    const count = length === null ? all.length : asInteger(length);
    const removed = count < 0 ? all.slice(asInteger(offset), count).length : count;
    return renumbered(all.toSpliced(asInteger(offset), removed, ...unnamed(replacements)));
  },
  flip: (collection: unknown) => collectionFrom(entries(collection).map(([key, value]) => [asKey(value), key])),
  range,
  set: (collection: unknown, key: unknown, value: unknown) =>
    collectionFrom([...entries(collection), [asKey(key), value]]),
  map(collection: unknown, callback: unknown) {
    const transform = asCallback(callback);
    return collectionFrom(entries(collection).map(([key, value]) => [key, transform(value, key)]));
  },
  reduce(collection: unknown, callback: unknown, initial: unknown = null) {
    const [all, combine] = [entries(collection), asCallback(callback)];
    const start = initial ?? all.shift()?.[1];
    return all.reduce((sum, [key, value]) => combine(sum, value, key), start);
  },
  filter: (collection: unknown, callback: unknown = null) =>
    collectionFrom(entries(collection).filter(callback === null ? ([, value]) => toBoolean(value) : asTest(callback))),
  some: (collection: unknown, callback: unknown) => entries(collection).some(asTest(callback)),
  every: (collection: unknown, callback: unknown) => entries(collection).every(asTest(callback)),
});

/** Counts the integer keys anew from 0, and keeps the others. */
function renumbered(all: readonly Entry[]): FluidCollection {
  let index = 0;
  return collectionFrom(all.map(([key, value]) => [typeof key === 'number' ? index++ : key, value]));
}

function range(start: unknown, end: unknown, step: unknown = 1): unknown[] {
  const isLetters = [start, end].every((bound) => typeof bound === 'string' && bound !== '' && !isNumeric(bound));
  const boundOf = (bound: unknown): number => (isLetters ? asText(bound).codePointAt(0)! : asNumber(bound));
  const [from, to] = [boundOf(start), boundOf(end)];
  const stride = Math.abs(asNumber(step)) * (to < from ? -1 : 1);
  // Without the allowance, rounding would lose the end of a range such as 0 to 0.3 in steps of 0.1.
  const length = Math.floor((to - from) / stride + 1e-9) + 1;
  if (!(length <= MAX_RANGE && length > 0)) {
    throw eelError('EEL_INVALID_VALUE', `A range needs a step other than 0, and holds at most ${MAX_RANGE} items.`);
  }
  const numbers = Array.from({ length }, (_, index) => from + index * stride);
  return isLetters ? numbers.map((code) => String.fromCodePoint(Math.trunc(code))) : numbers;
}

/** Runs of digits compare as numbers, or as fractions when one starts with 0. */
function naturalOrder(left: string, right: string): number {
  const piecesOf = (text: string): string[] => text.replace(/^0+(?=\d)/, '').match(/\d+|\S/g) ?? [];
  const [leftPieces, rightPieces] = [piecesOf(left), piecesOf(right)];
  for (const [index, a] of leftPieces.entries()) {
    const b = rightPieces[index];
    if (b === undefined) break;
    if (a !== b) return (/^[1-9]/.test(a) && /^[1-9]/.test(b) && a.length - b.length) || (a < b ? -1 : 1);
  }
  return leftPieces.length - rightPieces.length;
}

function asKey(value: unknown): unknown {
  if (typeof value === 'string' || Number.isInteger(value)) return normalizeKey(value);
  throw invalidValue('text or an integer as a key', value);
}

function asCallback(value: unknown): Arrow {
  if (isArrow(value)) return value;
  throw invalidValue('an arrow function', value);
}

function asTest(callback: unknown): (entry: Entry) => boolean {
  const test = asCallback(callback);
  return ([key, value]) => toBoolean(test(value, key));
}
