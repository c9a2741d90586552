import type { Dictionary } from '../../src/base/values/plain-data.ts';
import { normalizeKey } from '../../src/base/values/key-order.ts';
import { Fluid } from '../../src/fluid.ts';
import { collectionFrom } from '../../src/php/values/collections.ts';
import { asMap, type Case, type CaseSource } from '../suite.ts';

export async function run(testCase: Case & { template: string }, { line }: CaseSource): Promise<Dictionary> {
  const fluid = new Fluid({ files: asMap(testCase.files), componentRootPaths: { c: ['Components'] } });
  return { output: await fluid.renderString(testCase.template, variablesIn(line)) };
}

/** A case's variables, with a Map wherever an object would put integer keys in another order. */
export function variablesIn(line: string): Dictionary {
  const marked = line.replace(/"(?:[^"\\]|\\.)*"(\s*:)?/g, (text, colon) => (colon ? `"_${text.slice(1)}` : text));
  const { _variables = {} } = JSON.parse(marked) as { _variables?: Dictionary };
  return Object.fromEntries(Object.entries(_variables).map(([key, value]) => [key.slice(1), unmarked(value)]));
}

function unmarked(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(unmarked);
  if ('_$date' in value) return new Date(value._$date as string);
  return collectionFrom(Object.entries(value).map(([key, item]) => [normalizeKey(key.slice(1)), unmarked(item)]));
}
