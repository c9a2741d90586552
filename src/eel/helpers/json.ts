import { encodeJson, isNumeric, valuesOf } from '../../php/index.ts';
import { eelError } from '../errors.ts';
import { asCollection, asText } from '../values.ts';
import { defineHelper } from './define-helper.ts';

const OPTION =
  /^JSON_(?:HEX_(?:TAG|AMP|APOS|QUOT)|UNESCAPED_(?:SLASHES|UNICODE)|FORCE_OBJECT|NUMERIC_CHECK|PRETTY_PRINT|THROW_ON_ERROR|PRESERVE_ZERO_FRACTION)$/;
const TOKEN = /"(?:[^"\\]|\\.)*":?|\[\]|\{\}|[[\]{},]/g;
const HEX_OPTIONS: Readonly<Record<string, string>> = { '<': 'TAG', '>': 'TAG', '&': 'AMP', "'": 'APOS', '"': 'QUOT' };

export const jsonHelper = defineHelper('Json', {
  stringify(value: unknown, options: unknown = null) {
    const names = valuesOf(asCollection(options ?? [])).map(asText);
    const unknown = names.find((name) => !OPTION.test(name));
    if (unknown !== undefined) throw eelError('EEL_INVALID_VALUE', `Json.stringify() has no option "${unknown}".`);
    const has = (option: string): boolean => names.includes(`JSON_${option}`);
    const json = encodeJson(value, has('FORCE_OBJECT')).replace(TOKEN, (token) =>
      token.startsWith('"') ? withEscapes(token, has) : token,
    );
    return has('PRETTY_PRINT') ? indented(json) : json;
  },
  parse(json: unknown) {
    const text = asText(json);
    try {
      return JSON.parse(text) as unknown;
    } catch {
      return null;
    }
  },
});

/** Escapes a string or key anew, as the options ask. */
function withEscapes(token: string, has: (option: string) => boolean): string {
  const end = token.lastIndexOf('"');
  const content = token.slice(1, end);
  if (has('NUMERIC_CHECK') && token.endsWith('"') && isNumeric(content)) return String(Number(content));
  const escaped = content.replace(/\\u[\da-f]{4}|\\.|[&']/gi, (written) => {
    const character = JSON.parse(`"${written}"`) as string;
    const hexOption = HEX_OPTIONS[character];
    if (hexOption && has(`HEX_${hexOption}`)) return `\\u00${character.charCodeAt(0).toString(16).toUpperCase()}`;
    if (character === '/') return has('UNESCAPED_SLASHES') ? character : written;
    if (/[\x80-\u2027\u202a-\uffff]/.test(character)) return has('UNESCAPED_UNICODE') ? character : written;
    return hexOption === 'TAG' ? character : written;
  });
  return `"${escaped}${token.slice(end)}`;
}

function indented(json: string): string {
  let depth = 0;
  const newLine = (change: number): string => `\n${'    '.repeat((depth += change))}`;
  return json.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') return token + newLine(1);
    if (token === ']' || token === '}') return newLine(-1) + token;
    return token === ',' ? token + newLine(0) : token.replace(/:$/, ': ');
  });
}
