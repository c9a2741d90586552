import { excerptOf, positionAt, type MillraceError } from '../base/errors/index.ts';
import { eelError } from './errors.ts';
import type { BinaryOperator, EelNode, Step } from './nodes.ts';

const MAX_LENGTH = 100_000;
const MAX_NESTING = 100;
/** A chain of operators nests to the left, and is evaluated by recursion. */
const MAX_OPERATORS = 2000;

const SPACE = /\s*/y;
const NAME = /[a-zA-Z_][\w-]*/y;
const NUMBER = /\d+(?:\.\d+)?/y;
const STRING = /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"/y;
const KEYWORD = /(?:true|TRUE|false|FALSE|null)(?![\w.[-])/y;
const PARAMETERS = /(?:[a-zA-Z_][\w-]*|\(\s*(?:[a-zA-Z_][\w-]*\s*(?:,\s*[a-zA-Z_][\w-]*\s*)*)?\))\s*=>/y;
const UNARY = /!|-|not(?=\s)/y;
const OR = /\|\||or(?=\s)/y;
const AND = /&&|and(?=\s)/y;
const COMPARISON = /[=!]=|[<>]=?/y;
const SUM = /[+-]/y;
const PRODUCT = /[*/%]/y;

export function parse(expression: string): EelNode {
  return new Parser(expression).parseWhole();
}

class Parser {
  #offset = 0;
  #depth = 0;
  #operatorCount = 0;

  constructor(private readonly source: string) {}

  parseWhole(): EelNode {
    if (this.source.length > MAX_LENGTH) throw this.#error(`The expression is longer than ${MAX_LENGTH} characters`);
    const node = this.#expression();
    this.#match(SPACE);
    if (this.#offset < this.source.length) throw this.#expected('an operator or the end');
    return node;
  }

  #expression(): EelNode {
    const head = this.#token(PARAMETERS);
    if (head !== undefined) {
      const parameters = head.match(/[\w-]+/g) ?? [];
      return { kind: 'arrow', parameters, body: this.#nested(() => this.#expression()) };
    }
    const test = this.#logical('||', OR, () => this.#logical('&&', AND, () => this.#comparison()));
    if (!this.#accept('?')) return test;
    const whenTrue = this.#nested(() => this.#expression());
    this.#expect(':');
    return { kind: 'conditional', test, whenTrue, whenFalse: this.#nested(() => this.#expression()) };
  }

  #logical(operator: '&&' | '||', pattern: RegExp, operand: () => EelNode): EelNode {
    let left = operand();
    while (this.#operator(pattern)) left = { kind: 'logical', operator, left, right: operand() };
    return left;
  }

  #comparison(): EelNode {
    const sum = (): EelNode => this.#binary(SUM, () => this.#binary(PRODUCT, () => this.#operand()));
    const left = sum();
    const operator = this.#operator(COMPARISON);
    return operator ? { kind: 'binary', operator, left, right: sum() } : left;
  }

  #binary(pattern: RegExp, operand: () => EelNode): EelNode {
    let left = operand();
    for (let operator; (operator = this.#operator(pattern));) {
      left = { kind: 'binary', operator, left, right: operand() };
    }
    return left;
  }

  #operand(): EelNode {
    const unary = this.#token(UNARY);
    if (unary)
      return { kind: 'unary', operator: unary === '-' ? '-' : '!', operand: this.#nested(() => this.#operand()) };
    if (this.#accept('(')) return this.#enclosed(')');
    if (this.#accept('[')) return { kind: 'list', items: this.#separated(']', () => this.#expression()) };
    if (this.#accept('{')) return { kind: 'map', entries: this.#separated('}', () => this.#entry()) };
    const word = this.#match(KEYWORD) ?? this.#match(NUMBER);
    if (word) return { kind: 'literal', value: /^\d/.test(word) ? Number(word) : JSON.parse(word.toLowerCase()) };
    const text = this.#string();
    return text === undefined ? this.#path() : { kind: 'literal', value: text };
  }

  #entry(): [string, EelNode] {
    const key = this.#token(NAME) ?? this.#string();
    if (key === undefined) throw this.#expected('a key');
    this.#expect(':');
    return [key, this.#expression()];
  }

  /** No white space may stand between the parts of a path. */
  #path(): EelNode {
    const steps = [this.#namedStep('a value')];
    for (;;) {
      if (this.#skip('.')) steps.push(this.#namedStep('a name'));
      else if (this.#skip('[')) steps.push({ kind: 'property', key: this.#enclosed(']') });
      else return { kind: 'path', steps };
    }
  }

  #namedStep(expectation: string): Step {
    const name = this.#match(NAME);
    if (name === undefined) throw this.#expected(expectation);
    if (!this.#skip('(')) return { kind: 'property', key: { kind: 'literal', value: name } };
    return { kind: 'call', method: name, arguments: this.#separated(')', () => this.#expression()) };
  }

  /** A backslash escapes only itself and the quote, so that class names and patterns need no doubling. */
  #string(): string | undefined {
    const quote = this.source[this.#offset];
    if (quote !== "'" && quote !== '"') return undefined;
    const literal = this.#match(STRING);
    if (literal === undefined) throw this.#error('The string is never closed');
    return literal.slice(1, -1).replace(quote === "'" ? /\\([\\'])/g : /\\([\\"])/g, '$1');
  }

  #enclosed(closer: string): EelNode {
    const node = this.#nested(() => this.#expression());
    this.#expect(closer);
    return node;
  }

  #separated<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.#accept(closer)) return items;
    do items.push(this.#nested(item));
    while (this.#accept(','));
    this.#expect(closer);
    return items;
  }

  #nested<T>(parseInner: () => T): T {
    if (++this.#depth > MAX_NESTING) throw this.#error(`The expression is nested more than ${MAX_NESTING} levels deep`);
    const inner = parseInner();
    this.#depth--;
    return inner;
  }

  #operator(pattern: RegExp): BinaryOperator | undefined {
    const operator = this.#token(pattern);
    if (operator && ++this.#operatorCount > MAX_OPERATORS) {
      throw this.#error(`The expression has more than ${MAX_OPERATORS} operators`);
    }
    return operator as BinaryOperator | undefined;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.source)?.[0];
    this.#offset += text?.length ?? 0;
    return text;
  }

  #token(pattern: RegExp): string | undefined {
    this.#match(SPACE);
    return this.#match(pattern);
  }

  #skip(character: string): boolean {
    if (this.source[this.#offset] !== character) return false;
    this.#offset++;
    return true;
  }

  #accept(character: string): boolean {
    this.#match(SPACE);
    return this.#skip(character);
  }

  #expect(character: string): void {
    if (!this.#accept(character)) throw this.#expected(`"${character}"`);
  }

  #expected(expectation: string): MillraceError {
    const found = this.source.codePointAt(this.#offset);
    const shown = found === undefined ? 'the end' : `"${String.fromCodePoint(found)}"`;
    return this.#error(`Expected ${expectation} in the expression, but found ${shown}`);
  }

  #error(reason: string): MillraceError {
    const { line, column } = positionAt(this.source, this.#offset);
    return eelError('EEL_SYNTAX', `${reason}.`, { line, column, excerpt: excerptOf(this.source, line, column) });
  }
}
