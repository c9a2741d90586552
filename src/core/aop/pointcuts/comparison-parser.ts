import { isForbiddenKey } from '../../../base/values/index.ts';
import { OPERATORS, type Comparison, type Operand, type Operator } from './pointcut-tree.ts';
import { QUOTED, unquote, type Scanner } from './scanner.ts';

const OPERATOR = /[!=]==?|[<>]=?|(?:in|contains|matches)\b/y;
const PATH = /[\p{L}_$][\p{L}\d_$]*(?:\.[\p{L}\d_$]+)*/uy;
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Reads `a > 1, b == "x"` and the closing parenthesis. Only with `allowNames` may the left side be a bare name. */
export function readComparisons(scanner: Scanner, allowNames: boolean): Comparison[] {
  const comparisons: Comparison[] = [];
  if (allowNames && scanner.take(/\)/y)) return comparisons;
  do {
    const left = readOperand(scanner, allowNames);
    const operator = scanner.expect(OPERATOR, `one of ${OPERATORS.join(' ')}`) as Operator;
    comparisons.push({ left, operator, right: readOperand(scanner, false) });
  } while (scanner.take(/,/y));
  scanner.expect(/\)/y, '"," or ")"');
  return comparisons;
}

function readOperand(scanner: Scanner, allowNames: boolean): Operand {
  const quoted = scanner.take(QUOTED);
  if (quoted) return { kind: 'literal', value: unquote(quoted) };
  const number = scanner.take(/[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?/iy);
  if (number) return { kind: 'literal', value: Number(number) };
  if (scanner.take(/\(/y)) return scanner.nested(() => readList(scanner));

  const text = scanner.expect(PATH, 'a value');
  if (KEYWORDS.has(text.toLowerCase())) return { kind: 'literal', value: KEYWORDS.get(text.toLowerCase()) };
  const [name, ...path] = text.split('.') as [string, ...string[]];
  if (path.some(isForbiddenKey)) throw scanner.fault(`The path "${text}" leads to code, not to data.`);
  if (name === 'this') return { kind: 'this', path };
  if (name === 'current' && path.length > 0) return { kind: 'global', name: path[0]!, path: path.slice(1) };
  if (allowNames) return { kind: 'named', name, path };
  throw scanner.fault(`"${text}" is not a value.`, 'Quote a string. A path starts with "this." or "current.".');
}

function readList(scanner: Scanner): Operand {
  const items: Operand[] = [];
  if (scanner.take(/\)/y)) return { kind: 'list', items };
  do items.push(readOperand(scanner, false));
  while (scanner.take(/,/y));
  scanner.expect(/\)/y, '"," or ")"');
  return { kind: 'list', items };
}
