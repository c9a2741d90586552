import { orderedEntries } from '../../../base/values/index.ts';
import { routingError } from '../errors.ts';
import {
  checkDepth,
  isContainer,
  objectText,
  scalarText,
  type IdentifierOf,
  type RouteValues,
} from '../route-values.ts';
import { encodeQueryValue } from './uri-encoding.ts';

/** Writes nested values with PHP's names, `a[b][0]=1`, and an entity as `name[__identity]=…`. */
export function buildQueryString(values: RouteValues, identifierOf: IdentifierOf): string {
  const pairs: string[] = [];

  function add(name: string, value: unknown, depth: number): void {
    if (value === null || value === undefined) return;
    checkDepth(depth);
    const entries = typeof value === 'object' ? entriesOf(value, identifierOf) : undefined;
    if (entries === undefined) pairs.push(`${encodeQueryValue(name)}=${encodeQueryValue(textOf(name, value))}`);
    else for (const [key, item] of entries) add(`${name}[${String(key)}]`, item, depth + 1);
  }

  for (const [name, value] of orderedEntries(values)) add(name, value, 0);
  return pairs.join('&');
}

function entriesOf(value: object, identifierOf: IdentifierOf): Iterable<[unknown, unknown]> | undefined {
  if (isContainer(value)) return orderedEntries(value);
  const identifier = identifierOf(value);
  if (identifier !== undefined) return [['__identity', identifier]];
  if (value instanceof Map) return value;
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)].entries() : undefined;
}

function textOf(name: string, value: NonNullable<unknown>): string {
  const text = value === false ? '0' : typeof value === 'object' ? objectText(value) : scalarText(value);
  if (text !== undefined) return text;
  const reason = `The argument "${name}" is a ${value.constructor?.name ?? 'value'}, which a URI cannot hold.`;
  throw routingError('URI_ARGUMENT_INVALID', reason, {
    hint: 'Pass text, numbers, dates, entities, or lists and maps of them. Await a promise or a Ref first.',
  });
}
