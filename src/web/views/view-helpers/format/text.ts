import { decodeBase64, decodeEntities, encodeEntities } from '../../../../base/text/index.ts';
import { isStringable, stripTags, toText } from '../../../../php/index.ts';
import { defineViewHelper, fluidError, type ViewHelperCollection } from '../../../../fluid/index.ts';

const MAX_PADDED_LENGTH = 1_000_000;

const text = { type: 'string', default: '', description: 'The text. Defaults to the content.' } as const;
const anyValue = { type: 'mixed', description: 'The text. Defaults to the content.' } as const;
const entityArguments = {
  value: anyValue,
  keepQuotes: { type: 'boolean', default: false, description: 'Leaves double quotes as they are.' },
  encoding: { type: 'string', description: 'Has no effect.' },
} as const;

/** What is not text passes through as it is. */
function ifText(value: unknown, transform: (text: string) => string): unknown {
  return typeof value === 'string' || isStringable(value) ? transform(toText(value)) : value;
}

export const textViewHelpers: ViewHelperCollection = {
  'format.crop': defineViewHelper({
    description: 'Shortens a text to a number of characters.',
    contentArgument: 'value',
    arguments: {
      value: text,
      maxCharacters: { type: 'integer', required: true, description: 'How many characters to keep.' },
      append: { type: 'string', default: '...', description: 'Follows a text that was shortened.' },
    },
    render({ value, maxCharacters, append }) {
      if (value.length <= maxCharacters) return value;
      const characters = [...value];
      return characters.length <= maxCharacters ? value : characters.slice(0, maxCharacters).join('') + append;
    },
  }),

  'format.padding': defineViewHelper({
    description: 'Fills a text up to a number of characters.',
    contentArgument: 'value',
    arguments: {
      value: text,
      padLength: { type: 'integer', required: true, description: 'The length to reach.' },
      padString: { type: 'string', default: ' ', description: 'What to fill with.' },
      padType: { type: 'string', default: 'right', description: '`left`, `right` or `both`.' },
    },
    render({ value, padLength, padString, padType }) {
      if (padString === '' || padLength > MAX_PADDED_LENGTH) {
        const reason = `Padding needs a padString, and a padLength of at most ${MAX_PADDED_LENGTH}.`;
        throw fluidError('FLUID_INVALID_ARGUMENT', reason);
      }
      const filler = [...padString];
      const fill = (length: number): string =>
        Array.from({ length }, (_, index) => filler[index % filler.length]).join('');
      const missing = Math.max(0, padLength - [...value].length);
      const left = padType === 'left' ? missing : padType === 'both' ? missing >> 1 : 0;
      return fill(left) + value + fill(missing - left);
    },
  }),

  'format.stripTags': defineViewHelper({
    description: 'Removes the tags from HTML, and escapes what is left.',
    contentArgument: 'value',
    arguments: { value: anyValue, allowedTags: { type: 'string', description: 'Tags to keep, such as `<b><i>`.' } },
    render: ({ value, allowedTags }) => ifText(value, (html) => stripTags(html, allowedTags)),
  }),

  'format.base64Decode': defineViewHelper({
    description: 'Decodes Base64 to text.',
    contentArgument: 'value',
    arguments: { value: anyValue },
    render: ({ value }) => ifText(value, decodeBase64),
  }),

  'format.htmlentities': defineViewHelper({
    description: 'Escapes a text with every named entity of HTML 4. Single quotes stay as they are.',
    contentArgument: 'value',
    escapeOutput: false,
    escapeChildren: false,
    arguments: {
      ...entityArguments,
      doubleEncode: { type: 'boolean', default: true, description: 'If false, leaves entities alone.' },
    },
    render: ({ value, keepQuotes, doubleEncode }) =>
      ifText(value, (plain) => encodeEntities(plain, keepQuotes, doubleEncode)),
  }),

  'format.htmlentitiesDecode': defineViewHelper({
    description: 'Turns entities into characters. Its output is raw.',
    contentArgument: 'value',
    escapeOutput: false,
    escapeChildren: false,
    arguments: entityArguments,
    render: ({ value, keepQuotes }) => ifText(value, (html) => decodeEntities(html, keepQuotes)),
  }),
};
