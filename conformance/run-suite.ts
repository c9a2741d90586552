import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import type { Dictionary } from '../src/base/values/plain-data.ts';
import { readTextFile } from '../src/base/files/text-file.ts';
import { isDeliberate, outcomeOf } from './errors.ts';
import type { Case, Suite } from './suite.ts';

export interface SuiteResult {
  readonly passed: number;
  /** One text for each failing case: its id, what was expected and what it got. */
  readonly failures: readonly string[];
}

export async function runSuite(directory: string, name: string): Promise<SuiteResult> {
  process.env.TZ = 'UTC';
  const lines = readTextFile(join(directory, `${name}.jsonl`))
    .split('\n')
    .filter((line) => line.trim() !== '');
  const module = new URL(`suites/${name}.ts`, import.meta.url);
  const suite = existsSync(module) ? ((await import(module.href)) as Suite) : undefined;
  const failures: string[] = [];
  for (const line of lines) {
    const testCase = JSON.parse(line) as Case;
    const failure = suite ? await failureOf(suite, testCase, directory, line) : 'the suite is not implemented';
    if (failure !== undefined) failures.push(`${name}: ${testCase.id}\n  ${failure}`);
  }
  return { passed: lines.length - failures.length, failures };
}

/** Undefined if the case passes. */
export async function failureOf(
  suite: Suite,
  testCase: Case,
  directory: string,
  line: string,
): Promise<string | undefined> {
  const expected = `expected ${JSON.stringify(testCase.expect)}`;
  let actual: Dictionary;
  try {
    actual = await suite.run(testCase, { directory, line });
  } catch (error) {
    if (!isDeliberate(error)) return `${expected}\n  got      ${inspect(error)}`;
    const isExpected = testCase.expect.error === true && matches(outcomeOf(error, testCase.expect), testCase.expect);
    return isExpected ? undefined : `${expected}\n  got      ${error.code}: ${error.message}`;
  }
  return matches(actual, testCase.expect) ? undefined : `${expected}\n  got      ${JSON.stringify(actual)}`;
}

function matches(actual: Dictionary, expected: Dictionary): boolean {
  return Object.entries(expected).every(([key, value]) =>
    isDeepStrictEqual(asPhpSeesIt(actual[key]), asPhpSeesIt(value)),
  );
}

/** PHP has one type for lists and maps, and no undefined. */
function asPhpSeesIt(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? 0 : (value ?? null);
  if ('$date' in value) return new Date(value.$date as string).toISOString();
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [key, asPhpSeesIt(item)]));
}
