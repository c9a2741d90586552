import { isPlainObject } from '../../../base/values/index.ts';
import { countCodePoints } from '../../../base/text/index.ts';
import { regExpFromPcre, stripTags } from '../../../php/index.ts';
import { checkThat, defineValidator, scalarTextOf, type BuiltInValidator } from '../check.ts';
import { validationError } from '../errors.ts';
import { builtInError, type MessageCode } from '../messages.ts';

const ALPHANUMERIC = /^[\p{L}\p{N}]*$/u;
const LABEL = /^[\p{L}\p{Sc}0-9 .,:;!?'"()/+=_#%&§-]*$/u;
const LOCALE = /^[a-z]{2,3}(?:[-_].+)?$/i;
const TAG_START = /<(?![ \t-\r])/;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

const stringOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function textValidator(
  code: MessageCode,
  textOf: typeof stringOf,
  accepts: (text: string) => boolean,
): BuiltInValidator {
  const check = checkThat((value) => {
    const text = textOf(value);
    return (text === undefined || !accepts(text)) && builtInError(code);
  });
  return { compile: () => check };
}

export const textValidators = {
  Alphanumeric: textValidator(1221551320, stringOf, (text) => ALPHANUMERIC.test(text)),
  Label: textValidator(1272298003, scalarTextOf, (text) => LABEL.test(text)),
  LocaleIdentifier: textValidator(1327090892, stringOf, (text) => LOCALE.test(text)),
  String: textValidator(1238108070, stringOf, () => true),
  Text: textValidator(1221565786, stringOf, (text) => !TAG_START.test(text) && !text.includes('\0')),
  Uuid: textValidator(1221565853, stringOf, (text) => UUID.test(text)),

  RegularExpression: defineValidator({
    options: { regularExpression: '' as string | RegExp },
    requiredOptions: ['regularExpression'],
    compile({ regularExpression }) {
      const pattern =
        regularExpression instanceof RegExp ? regularExpression : regExpFromPcre(regularExpression.trim());
      return checkThat((value) => {
        const text = scalarTextOf(value);
        // Unlike `test`, `search` keeps no position between calls, whatever the flags.
        return (text === undefined || text.search(pattern) < 0) && builtInError(1221565130, text ?? '');
      });
    },
  }),

  StringLength: defineValidator({
    options: { minimum: 0, maximum: Infinity, ignoreHtml: false },
    compile({ minimum, maximum, ignoreHtml }) {
      if (maximum < minimum) {
        throw validationError('VALIDATOR_OPTIONS_INVALID', 'The maximum of StringLength is below its minimum.');
      }
      return checkThat((value) => {
        if (typeof value !== 'string') {
          if (typeof value !== 'object' || Array.isArray(value) || isPlainObject(value))
            return builtInError(1269883975);
          if (value instanceof Date || value!.toString === Object.prototype.toString) return builtInError(1238110957);
        }
        // A browser counts a line break as one character, and sends it as two.
        const text = String(value).replaceAll('\r\n', '\n');
        const length = countCodePoints(ignoreHtml ? stripTags(text) : text);
        if (length >= minimum && length <= maximum) return undefined;
        if (minimum <= 0) return builtInError(1238108069, maximum);
        return maximum === Infinity ? builtInError(1238108068, minimum) : builtInError(1238108067, minimum, maximum);
      });
    },
  }),
};
