import { commonError, messageOf } from '../base/errors/index.ts';

const CLOSING_DELIMITERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  ascii: '\\x00-\\x7f',
  blank: ' \\t',
  cntrl: '\\x00-\\x1f\\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`{-~',
  space: ' \\t-\\r',
  upper: 'A-Z',
  word: '\\w',
  xdigit: '0-9a-fA-F',
};
const UNICODE_CLASSES: Readonly<Record<string, string>> = {
  alnum: '\\p{L}\\p{N}',
  alpha: '\\p{L}',
  lower: '\\p{Ll}',
  upper: '\\p{Lu}',
  word: '\\p{L}\\p{N}_',
};
const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r])',
  e: '\\x1b',
  a: '\\x07',
};

const ESCAPE = String.raw`\\(?:Q[^]*?(?:\\E|$)|[pPx]\{[^\}]*\}|[pP]\w|k<\w+>|[^])`;
const CLASS_PART = new RegExp(String.raw`\[:(\w+):\]|${ESCAPE}|[\[\]]`, 'gu');
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*\]`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|${CLASS}|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?[P>]?|(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?|[^]`,
  'gu',
);

/** The RegExp for a pattern as PHP takes it, with delimiters and modifiers: `/^[[:alpha:]]+$/iu`. */
export function regExpFromPcre(pattern: string, extraFlags = ''): RegExp {
  const invalid = (problem: string): Error =>
    commonError('PATTERN_INVALID', `The regular expression ${pattern} cannot be used: ${problem}`);
  const opening = pattern.charAt(0);
  const end = pattern.lastIndexOf(CLOSING_DELIMITERS[opening] ?? opening);
  if (end < 1 || /[a-z\d\s\\]/i.test(opening)) throw invalid('it needs delimiters, as in /…/.');
  const [, inlineModifiers = '', body] = /^(?:\(\?([imsx]+)\))?([^]*)$/.exec(pattern.slice(1, end))!;
  const modifiers = pattern.slice(end + 1) + inlineModifiers;
  if (/[^imsxuADSU]/.test(modifiers)) throw invalid('it has an unknown modifier.');
  const flags = [...'ims'].filter((flag) => modifiers.includes(flag)).join('');
  try {
    return new RegExp(translate(body!, modifiers), `u${flags}${modifiers.includes('A') ? 'y' : ''}${extraFlags}`);
  } catch (error) {
    throw invalid(`${messageOf(error).split(': ').at(-1)}.`);
  }
}

function translate(body: string, modifiers: string): string {
  const has = (modifier: string): boolean => modifiers.includes(modifier);
  let isInComment = false;
  return body.replace(TOKEN, (token) => {
    if (has('x')) isInComment = token === '#' || (isInComment && token !== '\n');
    if (isInComment || token.startsWith('(?#') || (has('x') && /^\s$/.test(token))) return '';
    if (token.startsWith('\\')) return translateEscape(token, has('u'), false);
    if (token.length > 1 && token.startsWith('[')) return translateClass(token, has('u'));
    if (token.startsWith('(?P')) return token === '(?P' ? '(?' : `\\k<${token.slice(4, -1)}>`;
    if (token === '(?>') return '(?:';
    if (token === '$' && !has('m') && !has('D')) return '(?=\\n?$)';
    if (/^[{}\]]$/.test(token)) return `\\${token}`;
    const [, quantifier, mode] = /^([*+?]|\{.+\})([?+]?)$/.exec(token) ?? [];
    if (quantifier === undefined) return token;
    // A possessive quantifier, like an atomic group, becomes a plain one, which matches the same wherever it only saved time.
    return mode !== '+' && (mode === '?') !== has('U') ? `${quantifier}?` : quantifier;
  });
}

function translateClass(token: string, isUnicode: boolean): string {
  const [, negation, content] = /^\[(\^?)([^]*)\]$/.exec(token.replace(/^\[\[:\^(\w+):\]\]$/, '[^[:$1:]]'))!;
  // PCRE takes a hyphen beside a class such as \w literally.
  const members = content!
    .replace(/(?<=\\[dswh]|:\])-|(?<!\\)-(?=\\[dswh])/gi, '\\-')
    .replace(CLASS_PART, (part, name?: string) => {
      if (name !== undefined) return (isUnicode ? UNICODE_CLASSES[name] : undefined) ?? POSIX_CLASSES[name] ?? '\\p{}';
      return part.length === 1 ? `\\${part}` : translateEscape(part, isUnicode, true);
    });
  return `[${negation}${members}]`;
}

function translateEscape(escape: string, isUnicode: boolean, isInClass: boolean): string {
  const [, letter = '', ...rest] = escape;
  const argument = rest.join('').replace(/^\{|\}$/g, '');
  const asSet = (members: string): string => (isInClass ? members : `[${members}]`);
  if (letter === 'Q') return escape.replace(/^\\Q|\\E$/g, '').replace(/[^a-z\d]/giu, literal);
  if (letter === 'x' && argument) return `\\u{${argument}}`;
  if (letter === 'p' || letter === 'P') return `\\${letter}{${argument.length > 2 ? 'Script=' : ''}${argument}}`;
  if (letter === 'h') return asSet(' \\t\\xa0');
  if (letter === 'w' && isUnicode) return asSet(UNICODE_CLASSES.word!);
  if (letter === 'W' && isUnicode && !isInClass) return `[^${UNICODE_CLASSES.word}]`;
  return /[a-z\d]/i.test(letter) ? (ESCAPES[letter] ?? escape) : literal(letter);
}

function literal(character: string): string {
  return character && `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
