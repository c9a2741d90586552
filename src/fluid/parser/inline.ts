import { fluidError } from '../errors.ts';
import type { Section } from './braces.ts';
import { matchAt, unquote, type Quoted } from './quoting.ts';
import { MAX_NESTING } from './tree.ts';

const SPACE = /\s*/y;
const PATH = /(?:[\w.{}]|-(?!>))*/y;
const ARROW = /\s*(?:->|\|)\s*/y;
const CALL = /([a-zA-Z0-9.]+):([a-zA-Z0-9.]+)\(/y;
const KEY = /[\w-]+/y;
const ASSIGNMENT = /\s*[:=]\s*/y;
const WORD = /[\w.-]+/y;
const SEPARATOR = /\s*(,?)\s*/y;
const VARIABLE = /^(?=[^.]*[a-zA-Z])[\w-]+(?:\.[\w-]+)*$/;
const NUMBER = /^\d+(?:\.\d+)?$/;

/** An argument as it is written. Offsets count from the start of the section. */
export type InlineValue = Quoted | { readonly path: string; readonly offset: number } | number | InlinePair[];
export type InlinePair = readonly [key: string, value: InlineValue];

export interface InlineCall {
  readonly prefix: string;
  readonly name: string;
  readonly pairs: readonly InlinePair[];
  readonly offset: number;
}

/** `{path -> a:b(…) -> c:d(…)}`, where the path or the calls may be absent. Undefined if the section is not that. */
export function readChain(section: Section): { path: string; calls: InlineCall[] } | undefined {
  const reader = new Reader(section);
  const startsWithCall = reader.attempt(() => reader.take(SPACE) && reader.call());
  const path = startsWithCall ? '' : reader.take(PATH)![0];
  const calls = startsWithCall ? [startsWithCall] : [];
  while (reader.take(ARROW)) {
    if (calls.length === 0 && reader.isDone) break;
    const call = reader.call();
    if (!call) return undefined;
    calls.push(call);
  }
  if (calls.length === 0) reader.take(SPACE);
  return reader.isDone ? { path, calls } : undefined;
}

/** `{key: value, …}`, or undefined if the section is not that. */
export function readArray(section: Section): InlinePair[] | undefined {
  const reader = new Reader(section);
  const list = reader.pairs(true, 0);
  return reader.isDone ? list?.pairs : undefined;
}

class Reader {
  /** The section without its closing brace. */
  readonly #text: string;
  #index = 1;

  constructor(private readonly section: Section) {
    this.#text = section.text.slice(0, -1);
  }

  get isDone(): boolean {
    return this.#index === this.#text.length;
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    const match = matchAt(pattern, this.#text, this.#index);
    if (match) this.#index += match[0].length;
    return match ?? undefined;
  }

  attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.#index;
    const result = read();
    if (result === undefined) this.#index = start;
    return result;
  }

  call(): InlineCall | undefined {
    const offset = this.#index;
    const match = this.take(CALL);
    const list = match && this.pairs(false, 0);
    return list && this.#skip(')') ? { prefix: match[1]!, name: match[2]!, pairs: list.pairs, offset } : undefined;
  }

  /**
   * As in Fluid, a pair is dropped without a word if no comma follows it or its value is neither a string, a variable,
   * an unsigned number nor a filled array; the other pairs of an array that lost one move up a level.
   */
  pairs(allowsQuotedKeys: boolean, depth: number): { pairs: InlinePair[]; isIntact: boolean } | undefined {
    if (depth > MAX_NESTING) throw fluidError('FLUID_LIMIT', `Arrays nest more than ${MAX_NESTING} deep.`);
    const pairs: InlinePair[] = [];
    let isIntact = true;
    while (!this.#isAtEndOfList()) {
      this.take(SPACE);
      const key = this.take(KEY)?.[0] ?? (allowsQuotedKeys ? this.#quoted()?.text : undefined);
      if (!key || !this.take(ASSIGNMENT)) return undefined;
      let value: InlineValue | undefined;
      if (this.#skip('{')) {
        const inner = this.pairs(allowsQuotedKeys, depth + 1);
        if (!inner || !this.#skip('}')) return undefined;
        if (inner.isIntact && inner.pairs.length > 0) value = inner.pairs;
        else for (const pair of inner.pairs) pairs.push(pair);
      } else {
        const word = this.take(WORD);
        value = word ? valueOfWord(word) : this.#quoted();
        if (!word && !value) return undefined;
      }
      const isSeparated = this.take(SEPARATOR)![1] === ',' || this.#isAtEndOfList();
      if (value !== undefined && isSeparated) pairs.push([key, value]);
      else isIntact = false;
    }
    return { pairs, isIntact };
  }

  #quoted(): Quoted | undefined {
    const start = this.#index;
    if (this.#text[start] !== '"' && this.#text[start] !== "'") return undefined;
    const end = this.section.closingQuote(start);
    if (end < 0 || end >= this.#text.length) return undefined;
    this.#index = end + 1;
    return { text: unquote(this.#text.slice(start, end + 1)), offset: start + 1 };
  }

  #skip(character: string): boolean {
    const isThere = this.#text[this.#index] === character;
    if (isThere) this.#index++;
    return isThere;
  }

  #isAtEndOfList(): boolean {
    return this.isDone || this.#text[this.#index] === ')' || this.#text[this.#index] === '}';
  }
}

function valueOfWord({ 0: word, index }: RegExpExecArray): InlineValue | undefined {
  if (NUMBER.test(word)) return Number(word);
  return VARIABLE.test(word) ? { path: word, offset: index } : undefined;
}
