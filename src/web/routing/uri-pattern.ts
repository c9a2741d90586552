import type { MillraceError, SourceLocation } from '../../base/errors/index.ts';
import { isForbiddenKey } from '../../base/values/index.ts';
import { routingError } from './errors.ts';

export type PatternToken =
  | { readonly kind: 'static'; readonly text: string }
  | { readonly kind: 'dynamic'; readonly name: string; readonly isOptional: boolean }
  | OptionalToken;

/** Opens an optional section, which holds the tokens up to the index `end`. */
export interface OptionalToken {
  readonly kind: 'optional';
  readonly end: number;
}

const TOKEN = /\{([^{}()]+)\}|[^{}()]+|./gs;

/** Parses `posts/{post}(.{@format})` into a flat list. */
export function parseUriPattern(pattern: string, origin: SourceLocation = {}): PatternToken[] {
  const invalid = (problem: string, hint: string): MillraceError =>
    routingError('ROUTE_PATTERN_INVALID', `The uriPattern "${pattern}" ${problem}.`, { ...origin, hint });
  if (pattern.startsWith('/')) throw invalid('starts with a slash', 'Patterns are relative to the base URI.');
  if (pattern.endsWith('/')) throw invalid('ends with a slash', 'A request may end with one anyway.');

  const tokens: PatternToken[] = [];
  let sectionStart: number | undefined;
  for (const { 0: text, 1: name, index } of pattern.matchAll(TOKEN)) {
    if (text === '(') {
      if (sectionStart !== undefined || pattern[index - 1] === ')') {
        throw invalid('has an optional section inside or right after another', 'Write a route for each form.');
      }
      sectionStart = tokens.push({ kind: 'optional', end: -1 }) - 1;
    } else if (text === ')') {
      if (sectionStart === undefined) throw invalid('closes an optional section that it never opened', 'Add a "(".');
      if (sectionStart === tokens.length - 1) throw invalid('has an empty optional section', 'Remove the "()".');
      tokens[sectionStart] = { kind: 'optional', end: tokens.length };
      sectionStart = undefined;
    } else if (text === '{' || text === '}') {
      throw invalid(`has a stray "${text}"`, 'A dynamic part is written {name}.');
    } else if (name === undefined) {
      tokens.push({ kind: 'static', text });
    } else {
      if (tokens.findLast(({ kind }) => kind !== 'optional')?.kind === 'dynamic') {
        throw invalid(`has {${name}} right after another dynamic part`, 'Put a separator such as "-" between them.');
      }
      if (name.split('.').some(isForbiddenKey)) throw invalid(`uses the reserved name {${name}}`, 'Rename the part.');
      tokens.push({ kind: 'dynamic', name, isOptional: sectionStart !== undefined });
    }
  }
  if (sectionStart !== undefined) throw invalid('never closes an optional section', 'Add a ")".');
  return tokens;
}
