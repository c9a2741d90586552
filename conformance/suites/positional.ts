import { parseDocument } from 'yaml';
import { sortByPosition } from '../../src/base/values/positional.ts';
import type { Suite } from '../suite.ts';

type Fields = Map<string, unknown>;

export const run: Suite['run'] = (_testCase, { line }) => {
  // JSON is YAML, and this parser can keep integer keys in their order.
  const items = (parseDocument(line).toJS({ mapAsMap: true }) as Fields).get('items') as Fields | unknown[];
  const positionOf = (item: unknown): unknown => (item instanceof Map ? item.get('position') : undefined);
  const keys = sortByPosition(items, { positionOf }).map(([key]) => key);
  return { keys: keys.map((key) => (String(Number.parseInt(key)) === key ? Number(key) : key)) };
};
