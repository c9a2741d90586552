import { messageOf } from '../../common/errors.ts';
import { validationError } from '../errors.ts';

const CLOSING_BRACKETS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

const POSIX_CLASSES: Readonly<Record<string, readonly [ascii: string, unicode?: string]>> = {
  alnum: ['a-zA-Z0-9', '\\p{L}\\p{N}'],
  alpha: ['a-zA-Z', '\\p{L}'],
  ascii: ['\\x00-\\x7f'],
  blank: [' \\t'],
  cntrl: ['\\x00-\\x1f\\x7f'],
  digit: ['0-9', '\\p{Nd}'],
  graph: ['!-~'],
  lower: ['a-z', '\\p{Ll}'],
  print: [' -~'],
  punct: ['!-/:-@\\[-`\\{-~'],
  space: ['\\s'],
  upper: ['A-Z', '\\p{Lu}'],
  word: ['\\w', '\\p{L}\\p{N}_'],
  xdigit: ['0-9a-fA-F'],
};

const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r])',
};

const ESCAPE = String.raw`\\Q[^]*?(?:\\E|$)|\\[xpP]\{[^}]*\}|\\[pP]\w|\\[^]`;
const CLASS_TOKEN = new RegExp(String.raw`${ESCAPE}|\[:\w+:\]|[^]`, 'gu');
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\(\?P=\w+\)|\(\?P<|\(\?#[^)]*\)|\{\d+(?:,\d*)?\}|[^]`,
  'gu',
);

/** Takes a RegExp, or a pattern as PHP writes it, between delimiters: `#^docs/#i`. */
export function regularExpressionOf(pattern: string | RegExp): RegExp {
  if (pattern instanceof RegExp) return pattern;
  try {
    return translate(pattern.trimStart());
  } catch (error) {
    throw validationError('VALIDATOR_OPTIONS_INVALID', `The pattern ${pattern} is not usable: ${messageOf(error)}`, {
      hint: 'Pass a RegExp, or a string with delimiters such as "/^[a-z]+$/i".',
    });
  }
}

function translate(pattern: string): RegExp {
  const delimiter = pattern.charAt(0);
  const end = pattern.lastIndexOf(CLOSING_BRACKETS[delimiter] ?? delimiter);
  if (end < 1 || /[a-z\d\\]/i.test(delimiter)) throw new Error('it has no delimiters.');
  const [, inlineModifiers = '', body = ''] = /^(?:\(\?([imsx]+)\))?([^]*)$/.exec(pattern.slice(1, end))!;
  const modifiers = new Set(inlineModifiers + pattern.slice(end + 1).trim());
  const unknown = [...modifiers].find((modifier) => !'imsuxADSU'.includes(modifier));
  if (unknown) throw new Error(`the modifier "${unknown}" is unknown.`);
  const tokens = body.match(TOKEN) ?? [];
  const source = (modifiers.has('x') ? withoutLayout(tokens) : tokens)
    .map((token) => translateToken(token, modifiers.has('u')))
    .join('');
  const flags = [...modifiers].filter((modifier) => 'ims'.includes(modifier)).join('');
  return new RegExp(source, `${flags}u${modifiers.has('A') ? 'y' : ''}`);
}

function withoutLayout(tokens: readonly string[]): string[] {
  let isComment = false;
  return tokens.filter((token) => {
    isComment = token === '#' || (isComment && token !== '\n');
    return !isComment && token.trim() !== '';
  });
}

function translateToken(token: string, isUnicode: boolean): string {
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  if (token.startsWith('(?#')) return '';
  if (token === '(?P<') return '(?<';
  if (token === '{' || token === '}' || token === ']') return `\\${token}`;
  if (token.startsWith('[') && token.length > 1) return translateClass(token, isUnicode);
  if (!token.startsWith('\\')) return token;
  const members = membersOfEscape(token, isUnicode);
  return members === undefined ? (ESCAPES[token.slice(1)] ?? translateEscape(token)) : `[${members}]`;
}

function translateClass(characterClass: string, isUnicode: boolean): string {
  const tokens = characterClass.slice(1, -1).match(CLASS_TOKEN) ?? [];
  const isSet = (token = ''): boolean => /^(?:\\[dhpsw]|\[:)/i.test(token);
  const members = tokens.map((token, index) => {
    if (token.startsWith('[:')) return posixClass(token.slice(2, -2), isUnicode);
    if (token.startsWith('\\')) return membersOfEscape(token, isUnicode) ?? translateEscape(token);
    const isLiteralDash = token === '-' && (isSet(tokens[index - 1]) || isSet(tokens[index + 1]));
    return token === ']' || isLiteralDash ? `\\${token}` : token;
  });
  return `[${members.join('')}]`;
}

function posixClass(name: string, isUnicode: boolean): string {
  if (!Object.hasOwn(POSIX_CLASSES, name)) throw new Error(`the class [:${name}:] is unknown.`);
  const [ascii, unicode = ascii] = POSIX_CLASSES[name]!;
  return isUnicode ? unicode : ascii;
}

/** With the modifier `u`, PHP's `\w` and `\d` know all scripts. JavaScript's never do. */
function membersOfEscape(token: string, isUnicode: boolean): string | undefined {
  if (token === '\\h') return '\\t\\p{Zs}';
  if (token === '\\w') return posixClass('word', isUnicode);
  return token === '\\d' ? posixClass('digit', isUnicode) : undefined;
}

function translateEscape(token: string): string {
  if (token.startsWith('\\Q')) return [...token.slice(2).replace(/\\E$/, '')].map(literal).join('');
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  const [, letter, property] = /^\\([pP])\{?(\w+)\}?$/.exec(token) ?? [];
  if (property) return `\\${letter}{${property.length > 2 ? 'Script=' : ''}${property}}`;
  return /^\\[a-z\d]/i.test(token) ? token : literal(token.slice(1));
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
