import type { ErrorDetails } from '../../base/errors/index.ts';
import { isThenable } from '../../base/async/index.ts';
import { withPlace } from '../errors.ts';
import type { Body, Scope } from '../runtime/scope.ts';
import { settle } from '../values/paths.ts';
import { writeFunction, writeResumingFunction, type Block, type Statement } from './statements.ts';

/** The local that holds what a function prints. */
export const OUTPUT = 'output';

/** Text up to this length is copied into both arms of a branch beside it, which saves a concatenation. */
const MAX_COPIED_TEXT = 200;

/** Collects the statements of one function. Text from a template enters only through `print` and `constant`. */
export class FunctionBuilder {
  readonly #constants = new Map<unknown, string>();
  #block: Block = { statements: [], placesBefore: 0, placesAfter: 0 };
  #places = 0;
  #localsInUse = 0;
  #localCount = 0;

  /** Code for any value. */
  constant(value: unknown): string {
    if (value == null) return 'undefined';
    if (typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
    if (Number.isSafeInteger(value) && (value as number) >= 0) return String(value);
    if (!this.#constants.has(value)) this.#constants.set(value, `k${this.#constants.size}`);
    return this.#constants.get(value)!;
  }

  /** Code that calls a function. */
  call(callee: (...parameters: never[]) => unknown, ...parameters: string[]): string {
    return `${this.constant(callee)}(${parameters.join()})`;
  }

  /** A local, which is free again when the enclosing `withLocals` ends. */
  local(initial?: string): string {
    const name = `v${this.#localsInUse++}`;
    this.#localCount = Math.max(this.#localCount, this.#localsInUse);
    if (initial !== undefined) this.add(`${name}=${initial}`);
    return name;
  }

  withLocals(build: () => void): void {
    const inUse = this.#localsInUse;
    build();
    this.#localsInUse = inUse;
  }

  add(code: string): { code: string } {
    const statement = { kind: 'code' as const, code };
    this.#block.statements.push(statement);
    return statement;
  }

  /** An error from here on is reported at this offset of the template. */
  at(offset: number): void {
    this.add(`offset=${offset}`);
  }

  print(output: string, text: string): void {
    if (output === OUTPUT) printInto(this.#block, text);
    else this.#block.statements.push({ kind: 'text', output, text });
  }

  printCode(output: string, code: string): void {
    this.#push({ kind: 'code', code: `${output}+=${code}` }, output === OUTPUT);
  }

  /** If the local holds a pending value, waits and puts the result there. */
  wait(local: string): void {
    this.#push({ kind: 'wait', local, place: ++this.#places }, false);
  }

  /** @param output Where the arms print, if they do. */
  branch(test: string, buildYes: () => void, buildNo?: () => void, output?: string): void {
    const before = this.#block.lastOutput;
    let lead = '';
    if (output === OUTPUT && before?.kind === 'text' && before.text.length <= MAX_COPIED_TEXT) {
      [lead, before.text] = [before.text, ''];
    }
    const [yes, no] = [this.#nested(buildYes, lead), this.#nested(buildNo, lead)];
    this.#push({ kind: 'branch', test, yes, no }, (yes.lastOutput ?? no.lastOutput) !== undefined);
  }

  loop(test: string, step: string, build: () => void): void {
    const body = this.#nested(build, '');
    this.#push({ kind: 'loop', test, step, body }, body.lastOutput !== undefined);
  }

  finish(result: string, locate: (offset: number) => ErrorDetails): Body {
    const block = this.#block;
    const locals = Array.from({ length: this.#localCount }, (_, index) => `v${index}`);
    const constants = [...this.#constants.keys()];
    const fail = (error: unknown, offset: number): unknown => withPlace(error, () => locate(offset));
    const link = <T>(code: string): T => {
      const declarations = constants.map((_, index) => `const k${index}=constants[${index}];`).join('');
      const source = `"use strict";${declarations}const {fail,resume,settle}=support;return (${code})`;
      return new Function('constants', 'support', source)(constants, { fail, resume, settle: settleIn }) as T;
    };
    let resuming: ((state: unknown[]) => Promise<unknown>) | undefined;
    function resume(state: unknown[]): Promise<unknown> {
      resuming ??= link<typeof resume>(writeResumingFunction(block, locals, result));
      return resuming(state);
    }
    return link<Body>(writeFunction(block, locals, result));
  }

  #push(statement: Statement, writesOutput: boolean): void {
    this.#block.statements.push(statement);
    if (writesOutput) this.#block.lastOutput = statement;
  }

  #nested(build: (() => void) | undefined, lead: string): Block {
    const outer = this.#block;
    const block = (this.#block = { statements: [], placesBefore: this.#places, placesAfter: 0 });
    if (lead !== '') printInto(block, lead);
    if (build) this.withLocals(build);
    block.placesAfter = this.#places;
    this.#block = outer;
    return block;
  }
}

function printInto(block: Block, text: string): void {
  const last = block.lastOutput;
  if (last?.kind === 'text') last.text += text;
  else if (last?.kind === 'branch' && text.length <= MAX_COPIED_TEXT && [last.yes, last.no].some(endsInShortText)) {
    printInto(last.yes, text);
    printInto(last.no, text);
  } else block.statements.push((block.lastOutput = { kind: 'text', output: OUTPUT, text }));
}

function endsInShortText({ lastOutput }: Block): boolean {
  return lastOutput?.kind === 'text' && lastOutput.text.length <= MAX_COPIED_TEXT;
}

function settleIn(pending: unknown, scope: Scope): unknown {
  return isThenable(pending) ? pending : settle(pending, scope.frame.view.rendering.iterables);
}
