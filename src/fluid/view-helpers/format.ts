import { encodeUrlPart, escapeHtml, isEntityName } from '../../base/text/index.ts';
import {
  CASE_MODES,
  changeCase,
  encodeJson,
  formatNumber,
  isStringable,
  sprintf,
  stripTags,
  toFloat,
  toText,
  trim,
} from '../../php/index.ts';
import { Intrinsic } from '../descriptor.ts';
import { defineViewHelper } from '../view-helper.ts';

const text = { type: 'string', default: '', description: 'The text.' } as const;
const raw = { contentArgument: 'value', escapeOutput: false, escapeChildren: false } as const;

export const formatViewHelpers = {
  'format.raw': new Intrinsic('raw', {
    ...raw,
    description: 'Prints a value without escaping it. Its output is raw.',
    arguments: { value: { type: 'mixed', description: 'The value.' } },
  }),
  'format.cdata': defineViewHelper({
    ...raw,
    description: 'Wraps a text in a CDATA section. Its output is raw.',
    arguments: { value: text },
    render: ({ value }) => `<![CDATA[${value}]]>`,
  }),
  'format.stripTags': defineViewHelper({
    ...raw,
    description: 'Removes the tags from HTML. Its output is raw: entities and quotes stay as they are.',
    arguments: {
      value: text,
      allowedTags: { type: 'string', description: 'Tags to keep with their attributes, such as `<b><i>`.' },
    },
    render: ({ value, allowedTags }) => stripTags(value, allowedTags),
  }),
  'format.htmlspecialchars': defineViewHelper({
    ...raw,
    description: 'Escapes a text once, with a choice of how.',
    arguments: {
      value: { type: 'mixed', description: 'The text.' },
      keepQuotes: {
        type: 'boolean',
        default: false,
        description: 'Leaves quotes alone, which is not safe in attributes.',
      },
      encoding: { type: 'string', description: 'Has no effect.' },
      doubleEncode: { type: 'boolean', default: true, description: 'If false, leaves entities alone.' },
    },
    render({ value, keepQuotes, doubleEncode }) {
      if (typeof value !== 'string' && !isStringable(value)) return value;
      return toText(value).replace(/&(#\d+|#x[\da-f]+|[a-z\d]+);|[&<>"']/gi, (match, entity: string | undefined) => {
        const isKept = entity
          ? !doubleEncode && (entity[0] === '#' || isEntityName(entity))
          : keepQuotes && `"'`.includes(match);
        return isKept ? match : escapeHtml(match);
      });
    },
  }),
  'format.nl2br': defineViewHelper({
    description: 'Puts `<br />` before each line break.',
    contentArgument: 'value',
    escapeOutput: false,
    arguments: { value: text },
    render: ({ value }) => value.replace(/\r\n|\n\r|\n|\r/g, '<br />$&'),
  }),
  'format.case': defineViewHelper({
    description: 'Changes the case of a text.',
    contentArgument: 'value',
    arguments: { value: text, mode: { type: 'string', oneOf: CASE_MODES, default: 'upper', description: 'How.' } },
    render: ({ value, mode }) => changeCase(value, mode),
  }),
  'format.trim': defineViewHelper({
    description: 'Removes white space or other characters from the ends of a text.',
    contentArgument: 'value',
    arguments: {
      value: text,
      characters: { type: 'string', description: 'The characters to remove. `a..z` is a range.' },
      side: {
        type: 'string',
        oneOf: ['both', 'left', 'start', 'right', 'end'],
        default: 'both',
        description: 'Where.',
      },
    },
    render: ({ value, characters, side }) => trim(value, characters, side),
  }),
  'format.urlencode': defineViewHelper({
    description: 'Encodes a text for use in a URL.',
    contentArgument: 'value',
    arguments: { value: text },
    render: ({ value }) => encodeUrlPart(value),
  }),
  'format.printf': defineViewHelper({
    description: "Puts values into a format of PHP's `sprintf`.",
    contentArgument: 'value',
    arguments: {
      value: { ...text, description: 'The format.' },
      arguments: { type: 'list', default: [], description: 'The values.' },
    },
    render: (args) => sprintf(args.value, args.arguments),
  }),
  'format.number': defineViewHelper({
    description: 'Formats a number with decimals and grouped thousands.',
    contentArgument: 'value',
    arguments: {
      value: { type: 'mixed', description: 'The number.' },
      decimals: { type: 'integer', default: 2, description: 'The number of decimals.' },
      decimalSeparator: { type: 'string', default: '.', description: 'Stands before the decimals.' },
      thousandsSeparator: { type: 'string', default: ',', description: 'Stands between the thousands.' },
    },
    render: (args) => formatNumber(toFloat(args.value), args.decimals, args.decimalSeparator, args.thousandsSeparator),
  }),
  'format.json': defineViewHelper({
    description: 'Encodes a value as JSON. In a script element, follow it with `f:format.raw`.',
    contentArgument: 'value',
    arguments: {
      value: { type: 'mixed', description: 'The value.' },
      forceObject: { type: 'boolean', default: false, description: 'Writes lists as objects.' },
    },
    render: ({ value, forceObject }) => encodeJson(value, forceObject),
  }),
};
