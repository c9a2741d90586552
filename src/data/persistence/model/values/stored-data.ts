// Values as the plain data that JSON and PHP's serialisation hold. Where the field's type tells what a value is, that is
// its usual form, such as an ISO text for a date. Elsewhere it is marked: `{ "__stored_as": "date", "value": "…" }`.
import { isPlainObject, type Class, type Dictionary } from '../../../../base/values/index.ts';
import { describeValue, parsePhpDate } from '../../../../php/index.ts';
import { instantiate } from './instances.ts';
import type { StoredClass, ValueKind, ValueShape } from './value-shape.ts';

const MARK = '__stored_as';
/** How Flow marks a value object. */
const [CLASS_MARK, CLASS_VALUE] = ['__value_object_type', '__value_object_value'];
const MAX_DEPTH = 500;
const AS_TEXT: readonly ValueKind[] = ['string', 'date', 'bigint', 'bytes'];
const AS_LIST: readonly ValueKind[] = ['list', 'set', 'map'];
const AS_OBJECT: readonly ValueKind[] = ['object', 'instance', 'unknown'];
const ISO_DATE = /^(?:\d{4}|[+-]\d{6})-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:?\d\d))?$/;

const matches = (pattern: RegExp) => (value: unknown) => typeof value === 'string' && pattern.test(value);
const arePairs = (value: unknown) => Array.isArray(value) && value.every((pair) => Array.isArray(pair));
const MARKED_FORMS = new Map<unknown, (value: unknown) => boolean>([
  ['undefined', (value) => value === null],
  ['number', matches(/^(?:-0|NaN|-?Infinity)$/)],
  ['bigint', matches(/^-?\d+$/)],
  ['date', matches(/^(?:[+-]?\d+-\d\d-\d\dT[\d:]{8}\.\d{3}Z)?$/)],
  ['bytes', matches(/^[\w+/]*=*$/)],
  ['list', Array.isArray],
  ['set', Array.isArray],
  ['map', arePairs],
  ['object', arePairs],
]);

/** @param hasOneArray As in PHP, where an object with the keys of a list is a list. */
export function toStoredData(value: unknown, shape: ValueShape, hasOneArray = false, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new Error('it contains itself, or is nested too deeply');
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return marked('number', '-0');
    return Number.isFinite(value) ? value : marked('number', String(value));
  }
  if (value === undefined) return marked('undefined', null);
  const as = (kind: ValueKind, among: readonly ValueKind[], data: unknown): unknown =>
    shape.isOnly(kind, among) ? data : marked(kind, data);
  const inner = (item: unknown, itemShape: ValueShape): unknown =>
    toStoredData(item, itemShape, hasOneArray, depth + 1);
  const itemsOf = (items: Iterable<unknown>): unknown[] => Array.from(items, (item) => inner(item, shape.item));
  if (typeof value === 'bigint') return as('bigint', AS_TEXT, String(value));
  if (value instanceof Date) return value.toJSON() ? as('date', AS_TEXT, value.toJSON()) : marked('date', '');
  if (value instanceof Uint8Array) return marked('bytes', Buffer.from(value).toString('base64'));
  if (Array.isArray(value)) {
    const isTakenForOther = !shape.kinds.has('list') && !shape.kinds.has('unknown');
    return isTakenForOther ? marked('list', itemsOf(value)) : itemsOf(value);
  }
  if (value instanceof Set) return as('set', AS_LIST, itemsOf(value));
  if (value instanceof Map) {
    const pairs = Array.from(value, ([key, item]) => [inner(key, shape.key), inner(item, shape.value)]);
    return as('map', AS_LIST, pairs);
  }
  const isPlain = isPlainObject(value);
  const stored = isPlain ? undefined : shape.admittedClass(value.constructor as Class);
  if (stored) {
    const fields = stored.fields.map(({ name }) => [name, (value as Dictionary)[name]] as const);
    const given = fields.filter(([, field]) => field !== undefined);
    const data = Object.fromEntries(given.map(([name, field]) => [name, inner(field, shape.fieldOf(stored, name))]));
    return stored === shape.impliedClass ? data : { [CLASS_MARK]: stored.objectName, [CLASS_VALUE]: data };
  }
  // An instance may stand where the type asks only for its properties.
  const isData =
    isPlain || (shape.isOnly('object', ['instance']) && Object.prototype.toString.call(value) === '[object Object]');
  if (!isData) throw new Error(`it holds ${describeValue(value)}, which is neither plain data nor a value object`);
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  const entries = given.map(([name, item]) => [name, inner(item, shape.property(name))] as const);
  const data = Object.fromEntries(entries);
  const isTakenForList = hasOneArray && hasListKeys(data) && !shape.isOnly('object', AS_LIST);
  const isTakenForMark = Object.hasOwn(data, MARK) || Object.hasOwn(data, CLASS_MARK);
  return isTakenForList || isTakenForMark ? marked('object', entries) : data;
}

export function fromStoredData(data: unknown, shape: ValueShape): unknown {
  if (typeof data === 'string') return fromText(data, shape);
  if (typeof data === 'number') return shape.scalar === 'bigint' && Number.isInteger(data) ? BigInt(data) : data;
  if (typeof data !== 'object' || data === null) return data;
  return Array.isArray(data) ? fromList(data, shape) : fromObject(data as Dictionary, shape);
}

function marked(kind: ValueKind | 'undefined', value: unknown): Dictionary {
  return { [MARK]: kind, value };
}

/** Others may have stored data that merely has the key. */
function isMark(data: Dictionary): boolean {
  if (!Object.hasOwn(data, MARK) || Object.keys(data).length !== 2) return false;
  return MARKED_FORMS.get(data[MARK])?.(data.value) ?? false;
}

function fromText(text: string, shape: ValueShape): unknown {
  if (shape.kinds.has('string')) return text;
  if (shape.isOnly('date', AS_TEXT) && ISO_DATE.test(text)) return new Date(text);
  return shape.isOnly('bigint', AS_TEXT) && /^-?\d+$/.test(text) ? BigInt(text) : text;
}

function fromList(items: unknown[], shape: ValueShape): unknown {
  if (shape.isOnly('set', AS_LIST)) return restored('set', items, shape);
  if (shape.isOnly('map', AS_LIST) && items.every(Array.isArray)) return restored('map', items, shape);
  // PHP knows no difference between a list and an object with the same keys, or with none.
  const isObject = shape.isOnly('object', AS_LIST) || (items.length === 0 && shape.isOnly('instance', AS_LIST));
  return isObject ? fromObject({ ...(items as object) } as Dictionary, shape) : restored('list', items, shape);
}

function fromObject(data: Dictionary, shape: ValueShape): unknown {
  if (isMark(data)) return restored(data[MARK] as string, data.value, shape);
  if (typeof data[CLASS_MARK] === 'string' && Object.hasOwn(data, CLASS_VALUE)) {
    const stored = shape.admittedClass(data[CLASS_MARK]) ?? shape.impliedClass;
    if (stored) return instanceOf(stored, data[CLASS_VALUE], shape);
  }
  const implied = shape.impliedClass;
  if (implied) return isInOwnForm(data, implied) ? data : instanceOf(implied, data, shape);
  const foreign = AS_OBJECT.some((kind) => shape.kinds.has(kind)) ? undefined : fromForeignObject(data, shape);
  if (foreign !== undefined) return foreign;
  for (const name of Object.keys(data)) data[name] = fromStoredData(data[name], shape.property(name));
  return data;
}

/** Where the type has no objects. Flow writes every list as one, and so do PHP's dates and `JSON.stringify`'s bytes. */
function fromForeignObject(data: Dictionary, shape: ValueShape): unknown {
  const { kinds } = shape;
  if (kinds.has('date') && typeof data.date === 'string' && typeof data.timezone === 'string') {
    const format = typeof data.dateFormat === 'string' ? data.dateFormat : 'Y-m-d H:i:s.u';
    return parsePhpDate(data.date, format, data.timezone);
  }
  if (kinds.has('map')) return restored('map', Object.entries(data), shape);
  if (kinds.has('bytes')) return Buffer.from((Array.isArray(data.data) ? data.data : Object.values(data)) as number[]);
  // A list from which PHP has removed items has gaps in its keys.
  const isList = (kinds.has('list') || kinds.has('set')) && Object.keys(data).every((key) => /^\d+$/.test(key));
  return isList ? fromList(Object.values(data), shape) : undefined;
}

function restored(kind: string, value: unknown, shape: ValueShape): unknown {
  const items = (): unknown[] => (value as unknown[]).map((item) => fromStoredData(item, shape.item));
  const pairs = value as [string, unknown][];
  switch (kind) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as string);
    case 'date':
      return new Date(value as string);
    case 'bytes':
      return Buffer.from(value as string, 'base64');
    case 'list':
      return items();
    case 'set':
      return new Set(items());
    case 'map':
      return new Map(pairs.map(([key, item]) => [fromStoredData(key, shape.key), fromStoredData(item, shape.value)]));
    default:
      return Object.fromEntries(pairs.map(([name, item]) => [name, fromStoredData(item, shape.property(name))]));
  }
}

function instanceOf(stored: StoredClass, data: unknown, shape: ValueShape): object {
  const names = stored.fields.map(({ name }) => name);
  // Flow stores a value object around one value as that value.
  const isWrapped = names.length === 1 && !isPlainObject(data) && !(Array.isArray(data) && data.length === 0);
  const fields = (isWrapped ? { [names[0]!]: data } : (data ?? {})) as Dictionary;
  const given = names.filter((name) => Object.hasOwn(fields, name));
  const values = given.map((name) => [name, fromStoredData(fields[name], shape.fieldOf(stored, name))] as const);
  return instantiate(stored.type, stored.constructorParameters, new Map(values));
}

/** What a `toJSON()` has written with keys of its own would be lost in an instance. */
function isInOwnForm(data: Dictionary, { fields }: StoredClass): boolean {
  return !fields.some(({ name }) => Object.hasOwn(data, name)) && Object.keys(data).length > 0;
}

function hasListKeys(data: Dictionary): boolean {
  return Object.keys(data).every((key, index) => key === String(index));
}
