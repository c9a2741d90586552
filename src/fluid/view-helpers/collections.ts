import { shuffled } from '../../base/values/index.ts';
import {
  collectionFrom,
  compare,
  describeValue,
  entriesOf,
  isCollection,
  isScalar,
  looseEquals,
  sizeOf,
  toText,
  valuesOf,
  type FluidCollection,
} from '../../php/index.ts';
import { fluidError } from '../errors.ts';
import { defineViewHelper, type ViewHelperInstance } from '../view-helper.ts';

const MAX_RANGE = 1_000_000;

const items = { type: 'list', required: true, description: 'The items.' } as const;

function ofItems(description: string, render: (items: readonly unknown[]) => unknown): ViewHelperInstance {
  return defineViewHelper({
    description,
    contentArgument: 'value',
    arguments: { value: items },
    render: ({ value }) => render(value),
  });
}

export const collectionViewHelpers = {
  count: defineViewHelper({
    description: 'The number of items.',
    contentArgument: 'subject',
    arguments: { subject: { type: 'collection', description: 'The items.' } },
    render: ({ subject }) => (subject === undefined ? 0 : sizeOf(subject)),
  }),
  first: ofItems('The first item.', (values) => values[0]),
  last: ofItems('The last item.', (values) => values.at(-1)),
  min: ofItems('The smallest item.', (values) => extreme(values, -1)),
  max: ofItems('The largest item.', (values) => extreme(values, 1)),
  shuffle: ofItems('The items in random order.', shuffled),
  flatten: ofItems('The items of nested collections, as one list.', flattened),
  join: defineViewHelper({
    description: 'Joins items into a text.',
    contentArgument: 'value',
    arguments: {
      value: items,
      separator: { type: 'string', default: '', description: 'Stands between the items.' },
      separatorLast: { type: 'string', description: 'Stands before the last item instead.' },
    },
    render({ value, separator, separatorLast = separator }) {
      const texts = value.map(toText);
      return texts.length < 2 ? (texts[0] ?? '') : texts.slice(0, -1).join(separator) + separatorLast + texts.at(-1);
    },
  }),
  merge: defineViewHelper({
    description: 'Merges two collections. Items with integer keys are appended, and others replaced.',
    contentArgument: 'array',
    arguments: {
      array: { type: 'collection', required: true, description: 'The first.' },
      with: { type: 'collection', default: [], description: 'The second.' },
      recursive: { type: 'boolean', default: false, description: 'Merges the values of equal keys too.' },
    },
    render: (args) => merged(args.array, args.with, args.recursive),
  }),
  range: defineViewHelper({
    description: 'The integers from one to another, upwards or downwards.',
    arguments: {
      start: { type: 'integer', required: true, description: 'The first.' },
      end: { type: 'integer', required: true, description: 'The last, if a step meets it.' },
      step: { type: 'integer', default: 1, description: 'The distance between two.' },
    },
    render({ start, end, step }) {
      const [span, stride] = [Math.abs(end - start), Math.abs(step)];
      if (stride === 0 || (span > 0 && stride > span)) {
        throw fluidError('FLUID_INVALID_ARGUMENT', `A step of ${step} does not fit between ${start} and ${end}.`);
      }
      if (span / stride >= MAX_RANGE) throw fluidError('FLUID_LIMIT', `A range has at most ${MAX_RANGE} items.`);
      return Array.from(
        { length: Math.floor(span / stride) + 1 },
        (_, index) => start + index * stride * Math.sign(end - start),
      );
    },
  }),
  contains: defineViewHelper({
    description: 'A condition: whether a text has a part, or a collection a loosely equal item.',
    arguments: {
      subject: { type: 'mixed', required: true, description: 'The text or collection.' },
      value: { type: 'mixed', required: true, description: 'What to look for.' },
    },
    verdict({ subject, value }) {
      if (isCollection(subject)) return valuesOf(subject).some((item) => looseEquals(item, value));
      if (isScalar(subject) && value != null) return toText(subject).includes(toText(value));
      throw fluidError(
        'FLUID_INVALID_ARGUMENT',
        `f:contains cannot look for ${describeValue(value)} in ${describeValue(subject)}.`,
      );
    },
  }),
};

function extreme(values: readonly unknown[], direction: 1 | -1): unknown {
  return values.reduce((best, value) => (compare(value, best) * direction > 0 ? value : best), values[0]);
}

function flattened(values: readonly unknown[]): unknown[] {
  return values.flatMap((value) => (isCollection(value) ? flattened(valuesOf(value)) : [value]));
}

function merged(first: FluidCollection, second: FluidCollection, isRecursive: boolean): FluidCollection {
  const wrapped = (value: unknown): FluidCollection => (isCollection(value) ? value : [value]);
  const result = new Map<unknown, unknown>();
  let nextIndex = 0;
  for (const [key, value] of [...entriesOf(first), ...entriesOf(second)]) {
    if (typeof key === 'number') result.set(nextIndex++, value);
    else
      result.set(key, isRecursive && result.has(key) ? merged(wrapped(result.get(key)), wrapped(value), true) : value);
  }
  return collectionFrom(result);
}
