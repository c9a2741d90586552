import type { MillraceError, SourceLocation } from '../../../base/errors/index.ts';
import { aopError } from '../errors.ts';

export const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;

const MAX_LENGTH = 20_000;
const MAX_DEPTH = 64;

/** Reads an expression from left to right. All patterns are sticky. */
export class Scanner {
  position = 0;
  #depth = 0;

  constructor(
    readonly text: string,
    private readonly location: SourceLocation,
  ) {
    if (text.length > MAX_LENGTH) throw this.fault(`It is longer than ${MAX_LENGTH} characters.`);
  }

  /** Skips white space, and then takes the pattern's match if there is one. */
  take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
    return this.takeHere(pattern);
  }

  takeHere(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text)?.[0];
    this.position += match?.length ?? 0;
    return match;
  }

  expect(pattern: RegExp, what: string, hint?: string): string {
    const match = this.take(pattern);
    if (match !== undefined) return match;
    const rest = this.text.slice(this.position, this.position + 30);
    throw this.fault(`Expected ${what}, but ${rest ? `found "${rest}"` : 'it ends there'}.`, hint);
  }

  nested<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw this.fault(`It is nested deeper than ${MAX_DEPTH} levels.`);
    const result = read();
    this.#depth--;
    return result;
  }

  fault(
    reason: string,
    hint?: string,
    code: 'POINTCUT_SYNTAX' | 'POINTCUT_PRIVATE' = 'POINTCUT_SYNTAX',
  ): MillraceError {
    const shown = this.text.length > 200 ? `${this.text.slice(0, 200)}…` : this.text;
    return aopError(code, `The pointcut "${shown}" is invalid. ${reason}`, { ...this.location, hint });
  }
}

export function unquote(text: string): string {
  return text.slice(1, -1).replaceAll(/\\(["'\\])/g, '$1');
}
