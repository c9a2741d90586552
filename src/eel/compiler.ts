import { boundedMemo, normalizeKey } from '../base/values/index.ts';
import { collectionFrom, toBoolean } from '../php/index.ts';
import { markAsArrow, visible } from './arrows.ts';
import type { EelContext } from './context.ts';
import { eelError } from './errors.ts';
import type { EelNode, Step } from './nodes.ts';
import { operators } from './operators.ts';
import { parse } from './parser.ts';
import { asNumber, readMember } from './values.ts';

/** An expression that is ready to be evaluated any number of times. What is missing evaluates to null. */
export type Expression = (context: EelContext) => unknown;

/** @param locals The arguments of the arrow functions around the node, the outermost first. */
type Evaluator = (context: EelContext, locals: readonly unknown[]) => unknown;

const compileOnce = boundedMemo(500, compile);

/** Parses an expression into closures. No code is generated, so it works under any content security policy. */
export function compile(expression: string): Expression {
  const evaluator = compileNode(parse(expression), []);
  return (context) => {
    try {
      return evaluator(context, []);
    } catch (cause) {
      // An arrow function that is handed to itself exhausts the stack, and a text can be doubled past any size.
      throw cause instanceof RangeError ? eelError('EEL_INVALID_VALUE', `${cause.message}.`, { cause }) : cause;
    }
  };
}

/** Evaluates an expression, and keeps the latest ones compiled. */
export function evaluate(expression: string, context: EelContext): unknown {
  return compileOnce(expression)(context);
}

function compileNode(node: EelNode, localNames: readonly string[]): Evaluator {
  const compileChild = (child: EelNode): Evaluator => compileNode(child, localNames);
  switch (node.kind) {
    case 'literal':
      return () => node.value;
    case 'list': {
      const items = node.items.map(compileChild);
      return (context, locals) => items.map((item) => item(context, locals));
    }
    case 'map': {
      const entries = node.entries.map(([key, value]) => [normalizeKey(key), compileChild(value)] as const);
      if (entries.length === 0) return () => ({});
      return (context, locals) => collectionFrom(entries.map(([key, value]) => [key, value(context, locals)]));
    }
    case 'path':
      return compilePath(node.steps, localNames);
    case 'unary': {
      const operand = compileChild(node.operand);
      if (node.operator === '-') return (context, locals) => 0 - asNumber(operand(context, locals));
      return (context, locals) => !toBoolean(operand(context, locals));
    }
    case 'binary': {
      const [operate, left, right] = [operators[node.operator], compileChild(node.left), compileChild(node.right)];
      return (context, locals) => operate(left(context, locals), right(context, locals));
    }
    case 'logical': {
      const [decisive, left, right] = [node.operator === '||', compileChild(node.left), compileChild(node.right)];
      return (context, locals) => {
        const value = left(context, locals);
        return toBoolean(value) === decisive ? value : right(context, locals);
      };
    }
    case 'conditional': {
      const test = compileChild(node.test);
      const [whenTrue, whenFalse] = [compileChild(node.whenTrue), compileChild(node.whenFalse)];
      return (context, locals) => (toBoolean(test(context, locals)) ? whenTrue : whenFalse)(context, locals);
    }
    case 'arrow': {
      const body = compileNode(node.body, [...localNames, ...node.parameters]);
      return (context, locals) =>
        markAsArrow((...values) =>
          body(context, [...locals, ...node.parameters.map((_, index) => visible(values[index]))]),
        );
    }
  }
}

function compilePath(allSteps: readonly Step[], localNames: readonly string[]): Evaluator {
  const [first] = allSteps;
  const firstName = first?.kind === 'property' && first.key.kind === 'literal' ? String(first.key.value) : '';
  const local = localNames.lastIndexOf(firstName);
  const steps = allSteps
    .slice(local < 0 ? 0 : 1)
    .map((step) =>
      step.kind === 'property'
        ? { key: compileNode(step.key, localNames) }
        : { method: step.method, parameters: step.arguments.map((argument) => compileNode(argument, localNames)) },
    );
  // A parameter may shadow an allowed name, so a path that starts at one is never allowed by its name.
  const needsPath = local < 0 && allSteps.some(({ kind }) => kind === 'call');
  return (context, locals) => {
    const path: string[] | undefined = needsPath ? [] : undefined;
    let value = local < 0 ? context.variables : locals[local];
    for (const step of steps) {
      if (step.key) {
        const key = step.key(context, locals);
        value = readMember(value, key);
        path?.push(String(key));
      } else {
        const parameters = step.parameters.map((parameter) => parameter(context, locals));
        path?.push(step.method);
        value = context.call(value, step.method, parameters, path);
      }
    }
    return value;
  };
}
