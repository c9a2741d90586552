import { isNumeric } from '../../php/index.ts';
import { CASTS } from '../values/operators.ts';
import { parseCondition } from './condition.ts';
import { unquote } from './quoting.ts';
import { literal, type Expression } from './tree.ts';

const CAST = /^([\w.]+)\s+as\s([\w.\s]+)$/;
const ARITHMETIC = /^[\w.]+(?:\s*[-+*/%^]\s*[\w.]+)+$/;
const TERNARY = /^([\w.()!|&'"=<>%\s,\\]+)\?([\w.\s'"\\]*):([\w.\s'"\\]+)$/;

/** The cast, calculation or ternary that the content of a pair of braces spells, if any. */
export function parseExpression(content: string): Expression | undefined {
  let match;
  if ((match = CAST.exec(content))) {
    const type = match[2]!.trim();
    return { kind: 'cast', subject: word(match[1]!), type: CASTS.has(type) ? literal(type) : word(type) };
  }
  if (ARITHMETIC.test(content)) return arithmetic(content.match(/[\w.]+|\S/g)!);
  if ((match = TERNARY.exec(content))) return ternary(match[1]!.trim(), match[2]!.trim(), match[3]!.trim());
  return undefined;
}

function word(text: string): Expression {
  return text === '' || isNumeric(text) ? literal(text) : { kind: 'word', word: text };
}

/** Operators have no precedence. */
function arithmetic(tokens: readonly string[]): Expression {
  const operand = (token: string): Expression => (isNumeric(token) ? literal(Number(token)) : word(token));
  const rest: [string, Expression][] = [];
  for (let index = 1; index < tokens.length; index += 2) rest.push([tokens[index]!, operand(tokens[index + 1]!)]);
  return { kind: 'chain', first: operand(tokens[0]!), rest };
}

function ternary(test: string, yes: string, no: string): Expression {
  const branch = (text: string): Expression => (/^(['"]).*\1$/s.test(text) ? literal(unquote(text)) : word(text));
  const implied = test.startsWith('!') ? no : test;
  return { kind: 'ternary', test: parseCondition(test, word), yes: branch(yes || implied), no: branch(no) };
}
