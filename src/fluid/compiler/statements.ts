/*
 * A body is written as JavaScript twice. The first version is a plain function. Where it meets a pending value it
 * stops, and hands its locals and the number of that place to the second version. That is an async function, which
 * skips ahead to the same place without running anything, and carries on. So nothing is evaluated twice, and a render
 * that meets no promise makes none. The second version is compiled when it is first needed.
 */

export type Statement =
  | { readonly kind: 'code'; code: string }
  | { readonly kind: 'text'; readonly output: string; text: string }
  | { readonly kind: 'wait'; readonly local: string; readonly place: number }
  | Branch
  | { readonly kind: 'loop'; readonly test: string; readonly step: string; readonly body: Block };

export interface Branch {
  readonly kind: 'branch';
  readonly test: string;
  readonly yes: Block;
  readonly no: Block;
}

export interface Block {
  readonly statements: Statement[];
  /** The block holds the places to wait that are above `placesBefore` and up to `placesAfter`. */
  readonly placesBefore: number;
  placesAfter: number;
  /** The latest statement that writes to the function's output. */
  lastOutput?: Statement | undefined;
}

const isPending = (local: string): string =>
  `typeof ${local}==="object"&&${local}!==null&&(typeof ${local}.then==="function"||${local}[Symbol.asyncIterator]!==undefined)`;

/** @param locals All but `scope`, `output`, `offset` and `at`, the place to resume at. */
export function writeFunction(block: Block, locals: readonly string[], result: string): string {
  const state = ['scope', 'output', 'offset', 'at', ...locals].join();
  return `function(scope){let ${['output=""', 'offset=0', 'at=0', ...locals].join()};
try{run:{\n${write(block)}return ${result}}}catch(error){throw fail(error,offset)}
return resume([${state}])}`;
}

export function writeResumingFunction(block: Block, locals: readonly string[], result: string): string {
  const state = ['scope', 'output', 'offset', 'at', ...locals].join();
  return `async function([${state}]){
try{\n${writeResuming(block)}return ${result}}catch(error){throw fail(error,offset)}}`;
}

function write({ statements }: Pick<Block, 'statements'>): string {
  return statements.map(writeStatement).join('');
}

function writeStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'code':
      return statement.code && `${statement.code};\n`;
    case 'text':
      return statement.text && `${statement.output}+=${JSON.stringify(statement.text)};\n`;
    case 'wait':
      return `if(${isPending(statement.local)}){at=${statement.place};break run}\n`;
    case 'branch':
      return `if(${statement.test}){\n${write(statement.yes)}}else{\n${write(statement.no)}}\n`;
    case 'loop':
      return `for(;${statement.test};${statement.step}){\n${write(statement.body)}}\n`;
  }
}

function writeResuming({ statements }: Block): string {
  let code = '';
  let skipped: Statement[] = [];
  const guarded = (): string => (skipped.length === 0 ? '' : `if(at===0){\n${write({ statements: skipped })}}\n`);
  for (const statement of statements) {
    const resuming = writeResumingStatement(statement);
    if (resuming === undefined) skipped.push(statement);
    else [code, skipped] = [code + guarded() + resuming, []];
  }
  return code + guarded();
}

/** Undefined for a statement that never waits. */
function writeResumingStatement(statement: Statement): string | undefined {
  if (statement.kind === 'wait') {
    const { local, place } = statement;
    return `if(at===0||at===${place})for(at=0;${isPending(local)};)${local}=await settle(${local},scope);\n`;
  }
  if (statement.kind === 'branch' && (waits(statement.yes) || waits(statement.no))) {
    const { test, yes, no } = statement;
    const otherwise = `else if(at===0||${resumesIn(no)}){\n${writeResuming(no)}}\n`;
    return `if(at===0?${test}:${resumesIn(yes)}){\n${writeResuming(yes)}}${otherwise}`;
  }
  if (statement.kind === 'loop' && waits(statement.body)) {
    const { test, step, body } = statement;
    return `for(;at===0?${test}:${resumesIn(body)};${step}){\n${writeResuming(body)}}\n`;
  }
  return undefined;
}

function waits(block: Block): boolean {
  return block.placesAfter > block.placesBefore;
}

function resumesIn(block: Block): string {
  return `at>${block.placesBefore}&&at<=${block.placesAfter}`;
}
