import { andThen } from '../../base/async/index.ts';
import {
  describeValue,
  entriesOf,
  isCollection,
  round,
  ROUNDING_MODES,
  sprintf,
  toBoolean,
  toText,
  trim,
  valuesOf,
} from '../../php/index.ts';
import { fluidError } from '../errors.ts';
import { defineViewHelper } from '../view-helper.ts';

const number = { type: 'float', default: 0, description: 'The number.' } as const;

const subjectAndSearch = {
  subject: { type: 'string', required: true, description: 'The text.' },
  search: { type: 'string', required: true, description: 'The part.' },
} as const;

export const scalarViewHelpers = {
  or: defineViewHelper({
    description: 'A value, or another if it is null.',
    contentArgument: 'content',
    arguments: {
      content: { type: 'mixed', description: 'The value.' },
      alternative: { type: 'mixed', description: 'What stands in for it.' },
      arguments: {
        type: 'list',
        default: [],
        description: 'Values to put into the result, as with `f:format.printf`.',
      },
    },
    render({ content, alternative, arguments: values }) {
      const result = content ?? alternative;
      return values.length > 0 && toBoolean(result) ? sprintf(toText(result), values) : result;
    },
  }),
  round: defineViewHelper({
    description: 'Rounds a number.',
    contentArgument: 'value',
    arguments: {
      value: number,
      precision: { type: 'integer', default: 2, description: 'The number of decimals.' },
      roundingMode: {
        type: 'string',
        default: 'HalfAwayFromZero',
        description: `One of ${ROUNDING_MODES.join(', ')}. Any other means the default.`,
      },
    },
    render: ({ value, precision, roundingMode }) =>
      round(
        value,
        precision,
        ROUNDING_MODES.find((mode) => mode === roundingMode),
      ),
  }),
  floor: defineViewHelper({
    description: 'Rounds a number down.',
    contentArgument: 'value',
    arguments: { value: number },
    render: ({ value }) => Math.floor(value),
  }),
  ceil: defineViewHelper({
    description: 'Rounds a number up.',
    contentArgument: 'value',
    arguments: { value: number },
    render: ({ value }) => Math.ceil(value),
  }),
  length: defineViewHelper({
    description: 'The number of characters in a text.',
    contentArgument: 'value',
    arguments: {
      value: { type: 'string', required: true, description: 'The text.' },
      encoding: {
        type: 'string',
        description: 'With `8bit`, `ASCII` or an ISO 8859 name, counts the bytes of its UTF-8.',
      },
    },
    render: ({ value, encoding = '' }) =>
      (/^(?:8bit|ascii|iso-8859|latin|windows)/i.test(encoding) ? new TextEncoder().encode(value) : [...value]).length,
  }),
  startsWith: defineViewHelper({
    description: 'A condition: whether a text starts with a part.',
    arguments: subjectAndSearch,
    verdict: ({ subject, search }) => subject.startsWith(search),
  }),
  endsWith: defineViewHelper({
    description: 'A condition: whether a text ends with a part.',
    arguments: subjectAndSearch,
    verdict: ({ subject, search }) => subject.endsWith(search),
  }),
  replace: defineViewHelper({
    description: 'Replaces parts of a text, one after the other.',
    contentArgument: 'value',
    arguments: {
      value: { type: 'string', default: '', description: 'The text.' },
      search: { type: 'mixed', description: 'A part or a list of parts.' },
      replace: {
        type: 'mixed',
        required: true,
        description: 'As many replacements, or without `search` a map of both.',
      },
    },
    render: ({ value, search, replace }) =>
      replacementsOf(search, replace).reduce(
        (text, [from, to]) => (from === '' ? text : text.replaceAll(from, () => to)),
        value,
      ),
  }),
  split: defineViewHelper({
    description: 'Splits a text into a list.',
    arguments: {
      value: { type: 'string', description: 'The text. The content stands in for it.' },
      separator: { type: 'string', required: true, description: 'Where to split.' },
      limit: {
        type: 'integer',
        description: 'The most items, the last with the rest. If negative, how many to drop from the end.',
      },
    },
    render: ({ value, separator, limit = Infinity }, context) =>
      andThen(value ?? context.renderChildren(), (text) => {
        if (typeof text !== 'string') throw invalid(`f:split needs a string, not ${describeValue(text)}.`);
        if (separator === '') throw invalid('The separator of f:split is empty.');
        const parts = text.split(separator);
        if (limit < 0) return parts.slice(0, limit);
        const last = Math.max(limit, 1) - 1;
        return last >= parts.length ? parts : [...parts.slice(0, last), parts.slice(last).join(separator)];
      }),
  }),
  spaceless: defineViewHelper({
    description: 'Removes the white space between the tags of its content, and around it.',
    escapeOutput: false,
    render: (_, context) =>
      andThen(context.renderText(), (content) => trim(content.replace(/>[ \t\n\r\v\f]+</g, '><'))),
  }),
};

function replacementsOf(search: unknown, replace: unknown): (readonly [string, string])[] {
  if (search == null) {
    if (!isCollection(replace)) throw invalid('Without "search", the argument "replace" must be a map.');
    return entriesOf(replace).map(([from, to]) => [toText(from), toText(to)]);
  }
  if (replace == null) throw invalid('The argument "replace" is null.');
  const [parts, replacements] = [search, replace].map((given) =>
    (isCollection(given) ? valuesOf(given) : [given]).map(toText),
  );
  if (parts!.length !== replacements!.length) throw invalid('"search" and "replace" must have as many items.');
  return parts!.map((part, index) => [part, replacements![index]!]);
}

function invalid(reason: string): Error {
  return fluidError('FLUID_INVALID_ARGUMENT', reason);
}
