import { normalizeKey } from '../../base/values/index.ts';
import { collectionFrom, toBoolean } from '../../php/index.ts';
import { conditionOf } from '../parser/condition.ts';
import type { ArrayNode, Expression, Node } from '../parser/tree.ts';
import { isTruthy } from '../values/conversion.ts';
import { cast, OPERATORS } from '../values/operators.ts';
import type { Unit, Value } from './unit.ts';
import { compilePath } from './variables.ts';

/** The operators that mean in JavaScript what they mean in PHP, when both sides are numbers. */
const NUMERIC = new Set(['+', '-', '<', '<=', '>', '>=', '==', '!=', '===', '!==']);
const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '^']);

/** As in Fluid, every operand is evaluated, even if the result is known without it. */
export function compileCondition(unit: Unit, nodes: readonly Node[], offset: number): Value {
  unit.builder.at(offset);
  const condition = conditionOf(nodes);
  const operands = nodes.map((node) => unit.value([node]));
  return truthOf(unit, compileExpression(unit, condition, offset, operands));
}

function truthOf({ builder, known }: Unit, value: Value): Value {
  if (value.known) return known(isTruthy(value.known.value));
  if (value.type === 'boolean') return value;
  const { code } = value;
  return { code: builder.local(`typeof ${code}==="boolean"?${code}:${builder.call(isTruthy, code)}`), type: 'boolean' };
}

export function compileExpression(
  unit: Unit,
  expression: Expression,
  offset: number,
  operands: readonly Value[] = [],
): Value {
  const { builder } = unit;
  const valueOf = (inner: Expression): Value => compileExpression(unit, inner, offset, operands);
  switch (expression.kind) {
    case 'literal':
      return unit.known(expression.value);
    case 'operand':
      return operands[expression.index]!;
    case 'word': {
      const value = compilePath(unit, { path: expression.word, offset });
      builder.add(`${value.code}??=${builder.constant(expression.word)}`);
      return value;
    }
    case 'not':
      return { code: builder.local(`!${builder.call(toBoolean, valueOf(expression.operand).code)}`), type: 'boolean' };
    case 'chain': {
      const result = builder.local(valueOf(expression.first).code);
      for (const [operator, operand] of expression.rest) {
        builder.withLocals(() => {
          const right = valueOf(operand).code;
          const general = builder.call(OPERATORS.get(operator)!, result, right);
          const numeric = `typeof ${result}==="number"&&typeof ${right}==="number"?${result} ${operator} ${right}:`;
          builder.add(`${result}=${NUMERIC.has(operator) ? numeric : ''}${general}`);
        });
      }
      return { code: result, type: ARITHMETIC.has(expression.rest.at(-1)![0]) ? undefined : 'boolean' };
    }
    case 'cast':
      return {
        code: builder.local(builder.call(cast, valueOf(expression.subject).code, valueOf(expression.type).code)),
      };
    case 'ternary': {
      const result = builder.local();
      const assign = (branch: Expression) => (): void => void builder.add(`${result}=${valueOf(branch).code}`);
      builder.branch(truthOf(unit, valueOf(expression.test)).code, assign(expression.yes), assign(expression.no));
      return { code: result };
    }
  }
}

/** An array, an object or a Map, whichever is the plainest that keeps the order of the keys. */
export function compileArray(unit: Unit, { entries }: ArrayNode): Value {
  const { builder } = unit;
  const values = Array.from(entries, ([key, nodes]) => [key, unit.value(nodes).code] as const);
  const shape = collectionFrom(values.map(([key]) => [normalizeKey(key), undefined]));
  if (Array.isArray(shape)) return { code: builder.local(`[${values.map(([, code]) => code).join()}]`) };
  if (!(shape instanceof Map)) return { code: builder.local(objectLiteral(values)) };
  const pairs = values.map(([key, code]) => `[${builder.constant(normalizeKey(key))},${code}]`);
  return { code: builder.local(`new Map([${pairs.join()}])`) };
}

export function objectLiteral(entries: Iterable<readonly [key: string, code: string]>): string {
  // Only in brackets is __proto__ a key like any other.
  const keyOf = (key: string): string => (key === '__proto__' ? '["__proto__"]' : JSON.stringify(key));
  return `{${Array.from(entries, ([key, code]) => `${keyOf(key)}:${code}`).join()}}`;
}
