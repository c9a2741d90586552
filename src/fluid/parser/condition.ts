import { isNumeric } from '../../php/index.ts';
import { fluidError } from '../errors.ts';
import { literal, MAX_NESTING, type Expression, type Node } from './tree.ts';

const TOKEN = /'(?:\\'|[^'])*'|"(?:\\"|[^"])*"|\\['"]|[\w.{}\\-]+|[=!]==?|[<>]=|&&|\|\||\S/g;
const PRECEDENCE = [/^(?:\|\||or)$/i, /^(?:&&|and)$/i, /^(?:[=!]==?|[<>]=?|%)$/];
const OPERAND = /^\{node(\d+)\}$/;

/** The condition that an argument spells. Its nodes other than text are operands, which it refers to by index. */
export function conditionOf(nodes: readonly Node[]): Expression {
  const text = nodes.map((node, index) => (isText(node) ? node.value : `{node${index}}`)).join('');
  return parseCondition(text, (word) => {
    const index = Number(OPERAND.exec(word)?.[1]);
    if (index < nodes.length) return { kind: 'operand', index };
    return literal(word.startsWith('{') && word.endsWith('}') ? undefined : word);
  });
}

function isText(node: Node): node is { kind: 'literal'; value: string } {
  return node.kind === 'literal' && typeof node.value === 'string';
}

/** As in Fluid, whatever follows a complete condition is ignored. */
export function parseCondition(text: string, meaningOfWord: (word: string) => Expression): Expression {
  const tokens: string[] = text.match(TOKEN) ?? [];
  let position = 0;

  function chain(level: number, depth: number): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return term(depth);
    const first = chain(level + 1, depth);
    const rest: [string, Expression][] = [];
    while (operators.test(tokens[position] ?? '')) {
      const operator = tokens[position++]!;
      rest.push([['||', '&&'][level] ?? operator, chain(level + 1, depth)]);
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest };
  }

  function term(depth: number): Expression {
    if (depth > MAX_NESTING) throw fluidError('FLUID_LIMIT', `A condition nests more than ${MAX_NESTING} deep.`);
    const token = tokens[position++] ?? '';
    if (token === '!') return { kind: 'not', operand: term(depth + 1) };
    if (token === '(') {
      const inner = chain(0, depth + 1);
      position = tokens.indexOf(')', position) + 1 || tokens.length;
      return inner;
    }
    if (token === '"' || token === "'") throw fluidError('FLUID_SYNTAX', 'A string in a condition is not closed.');
    if (/^['"]/.test(token)) return literal(token.slice(1, -1).replaceAll(`\\${token[0]}`, token[0]!));
    if (/^(?:true|false)$/i.test(token)) return literal(token.length === 4);
    return isNumeric(token) ? literal(Number(token)) : meaningOfWord(token);
  }

  return chain(0, 0);
}
