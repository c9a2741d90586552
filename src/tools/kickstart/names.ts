import { lowerFirst, upperFirst } from '../../base/values/index.ts';
import { isReplacedByFramework } from '../../core/packages/index.ts';
import { cliError } from '../../core/console/index.ts';

const MAX_LENGTH = 40;
const WORD = /^[a-z][a-z\d]*$/i;

/** The generated code uses these for something else. */
const TAKEN_CLASS_NAMES = 'ActionController Array Collection Date Integer Object Promise Repository'.split(' ');

const RESERVED_WORDS = (
  'arguments await break case catch class const continue debugger default delete do else enum eval export extends ' +
  'false finally for function if implements import in instanceof interface let new null package private protected ' +
  'public return settings static super switch this throw true try typeof undefined var void while with yield'
).split(' ');

export function invalidName(reason: string, hint?: string): Error {
  return cliError('COMMAND_ARGUMENT_INVALID', reason, { hint });
}

export function packageKeyFrom(typed: string): string {
  const parts = typed.split('.');
  if (parts.length < 2 || !parts.every(isWord)) {
    throw invalidName(`"${typed}" is not a package key.`, 'Join two or more words with dots, as in Acme.Blog.');
  }
  if (isReplacedByFramework(typed)) throw invalidName(`The package key ${typed} belongs to the framework.`);
  return parts.map(upperFirst).join('.');
}

/** `post` and `PostController` give `Post`, if the suffix is `Controller`. */
export function classNameFrom(typed: string, suffix = ''): string {
  const name = upperFirst(suffix && typed.endsWith(suffix) ? typed.slice(0, -suffix.length) : typed);
  if (!isWord(name)) {
    const hint = `Use up to ${MAX_LENGTH} letters and digits, starting with a letter, as in BlogPost.`;
    throw invalidName(`"${typed}" cannot be the name of a class.`, hint);
  }
  if (TAKEN_CLASS_NAMES.includes(name + suffix)) {
    throw invalidName(`The name ${name}${suffix} is taken by Millrace or JavaScript.`, 'Choose a more specific one.');
  }
  return name;
}

export function memberNameFrom(typed: string, kind: string): string {
  if (isWord(typed) && !(lowerFirst(typed) in Object.prototype) && typed !== 'then') return lowerFirst(typed);
  throw invalidName(`"${typed}" cannot be the name of a ${kind}.`, 'Use letters and digits, as in publishedAt.');
}

/** `BlogPost` gives `blogPost`, and `Package` gives `packageItem`, since `package` is reserved. */
export function variableNameOf(name: string): string {
  const variable = name.replace(/^[A-Z]+(?=[A-Z][a-z]|\d|$)|^./, (start) => start.toLowerCase());
  return RESERVED_WORDS.includes(variable) ? `${variable}${variable.endsWith('s') ? 'List' : 'Item'}` : variable;
}

/** `BlogPost` gives `blog post`. */
export function wordsOf(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, ' ').toLowerCase();
}

export function labelOf(name: string): string {
  return upperFirst(wordsOf(name));
}

export function slugOf(name: string): string {
  return wordsOf(name).replaceAll(' ', '-');
}

/** By the regular rules of English. */
export function pluralOf(name: string): string {
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(?:[sxz]|[cs]h)$/.test(name) ? `${name}es` : `${name}s`;
}

function isWord(text: string): boolean {
  return WORD.test(text) && text.length <= MAX_LENGTH;
}
