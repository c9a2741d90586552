import { andThen, forEachInTurn, type MaybePromise } from '../../../base/async/index.ts';
import { dictionaryOf, isForbiddenKey, isPlainObject } from '../../../base/values/index.ts';
import { UNKNOWN } from '../../../core/reflection/index.ts';
import {
  failAsMissing,
  FAILED,
  isBlank,
  type Convert,
  type ConverterFactory,
  type Entry,
  type MappingStep,
} from '../mapping-step.ts';
import { withKeptItems, withKeptKeys } from './omitted-values.ts';
import { intoPlace } from './stored-input.ts';

/** Arrays, records, sets and maps. */
export const listConverterFor: ConverterFactory = (type, converterFor) => {
  if (type.kind === 'array') return listConverter(converterFor(type.element), (items) => items);
  if (type.kind === 'record') return recordConverter(converterFor(type.value), dictionaryOf);
  if (type.kind !== 'named') return undefined;
  const convertItem = (): Convert => converterFor(type.typeArguments.at(-1) ?? UNKNOWN);
  if (/^(?:Readonly)?Set$/.test(type.name)) return listConverter(convertItem(), (items) => new Set(items));
  if (!/^(?:Readonly)?Map$/.test(type.name)) return undefined;
  const [key = UNKNOWN] = type.typeArguments;
  const convertKey = ['number', 'integer', 'bigint'].includes(key.kind) ? converterFor(key) : undefined;
  return recordConverter(convertItem(), (entries) => new Map(entries), convertKey);
};

/** Converts each value at its own place. Those that fail are `FAILED`. */
export function convertEntries(
  entries: readonly Entry[],
  step: MappingStep,
  converterOf: (name: string) => Convert,
): MaybePromise<Entry[]> {
  const converted: Entry[] = [];
  const done = forEachInTurn(entries, ([name, source]) => {
    if (step.run.isCutShort) return converted.push([name, FAILED]);
    return andThen(step.child(name).convert(converterOf(name), source), (value) => converted.push([name, value]));
  });
  return andThen(done, () => converted);
}

/** The entries that the configuration lets through, under their target names. One that it doesn't know is refused. */
export function allowedEntries(entries: readonly Entry[], step: MappingStep): Entry[] {
  return entries.flatMap(([sourceName, value]): Entry[] => {
    const name = step.configuration.targetNameOf(sourceName);
    const decision = isForbiddenKey(name) ? 'skip' : step.configuration.decide(name);
    if (decision !== 'refuse') return decision === 'map' ? [[name, value]] : [];
    throw step.child(name).notAllowed('may not be set', 'Give the form a field for it, or call allowProperties().');
  });
}

export function hasFailed(entries: readonly Entry[]): boolean {
  return entries.some(([, value]) => value === FAILED);
}

function listConverter(convertItem: Convert, build: (items: unknown[]) => unknown): Convert {
  return (source, step) => {
    const list = listOf(source, step);
    if (list === undefined) return isBlank(source) ? failAsMissing(source, step) : step.fail(1317204797);
    const items = list.items.slice();
    let index = 0;
    const keep = (value: unknown): unknown => (items[index++] = value);
    const done = forEachInTurn(list.items, (item) => {
      if (step.run.isCutShort) return keep(FAILED);
      const name = list.names?.[index] ?? String(index);
      return andThen(step.child(name).convert(intoPlace(convertItem, step, name), item), keep);
    });
    return andThen(done, () => (items.includes(FAILED) ? FAILED : build(withKeptItems(items, list.names, step))));
  };
}

/** The items, with their names where those are not their indexes. */
function listOf(source: unknown, step: MappingStep): { items: readonly unknown[]; names?: string[] } | undefined {
  if (Array.isArray(source)) return { items: source };
  if (source instanceof Set) return { items: [...source] };
  if (typeof source === 'string') return { items: splitList(source, step) };
  if (!isPlainObject(source)) return undefined;
  // A form's list arrives as an object when its indexes have gaps.
  const names = Object.keys(source).filter((key) => !isForbiddenKey(key));
  return { items: names.map((name) => source[name]), names };
}

function withKeys(entries: readonly Entry[], convertKey: Convert, step: MappingStep): Entry[] | undefined {
  const keyed: Entry[] = [];
  for (const [name, value] of entries) {
    const key = convertKey(name, step.child(name));
    if (key === FAILED) return undefined;
    keyed.push([key as string, value]);
  }
  return keyed;
}

function splitList(text: string, step: MappingStep): string[] {
  const { listItems, totalListItems } = step.run.limits;
  const items = text.split((step.configuration.options.delimiter as string | undefined) ?? ',', listItems + 1);
  if (items.length > listItems) throw step.pastLimit('listItems', `has more than ${listItems} items`);
  if (step.run.countListItems(items.length) > totalListItems) {
    throw step.pastLimit(
      'totalListItems',
      `brings the lists that are written as text to more than ${totalListItems} items`,
    );
  }
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** @param convertKey For keys that are numbers, whose converters never wait. */
function recordConverter(convertValue: Convert, build: (entries: Entry[]) => unknown, convertKey?: Convert): Convert {
  return (source, step) => {
    if (source !== '' && !isPlainObject(source) && !Array.isArray(source) && !(source instanceof Map)) {
      return isBlank(source) ? failAsMissing(source, step) : step.fail(1241099149, typeof source);
    }
    const given = source instanceof Map ? ([...source] as Entry[]) : Object.entries(source);
    const entries = step.configuration.namesProperties
      ? allowedEntries(given, step)
      : given.filter(([key]) => !isForbiddenKey(key));
    return andThen(
      convertEntries(entries, step, (name) => intoPlace(convertValue, step, name)),
      (converted) => {
        if (hasFailed(converted)) return FAILED;
        const keyed = convertKey ? withKeys(converted, convertKey, step) : converted;
        return keyed ? build(withKeptKeys(keyed, step)) : FAILED;
      },
    );
  };
}
