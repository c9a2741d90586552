import { didYouMean, MillraceError } from '../../../base/errors/index.ts';
import { canonicalObjectName } from '../../../base/values/index.ts';
import { parse, type EelNode, type Step } from '../../../eel/index.ts';
import { securityError } from '../errors.ts';
import type { Privilege } from './role.ts';

const METHODS = {
  equals: '==',
  notEquals: '!=',
  lessThan: '<',
  lessOrEqual: '<=',
  greaterThan: '>',
  greaterOrEqual: '>=',
  like: 'like',
  in: 'in',
  contains: 'contains',
} as const;

const MIRRORED = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

export interface PropertyTest {
  readonly kind: 'property';
  readonly path: string;
  readonly operator: (typeof METHODS)[keyof typeof METHODS];
  /** A literal, a list, or a text such as `context.securityContext.account`. */
  readonly operand: unknown;
}

export type EntityMatcher =
  | { readonly kind: 'and' | 'or'; readonly left: EntityMatcher; readonly right: EntityMatcher }
  | { readonly kind: 'not'; readonly operand: EntityMatcher }
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'isType'; readonly objectName: string }
  | PropertyTest;

export function parseEntityMatcher(matcher: string): EntityMatcher {
  return conditionOf(parse(matcher));
}

export function leavesOf(matcher: EntityMatcher): EntityMatcher[] {
  if (matcher.kind === 'not') return leavesOf(matcher.operand);
  return 'left' in matcher ? [...leavesOf(matcher.left), ...leavesOf(matcher.right)] : [matcher];
}

export function matcherFault(reason: string, hint?: string): MillraceError {
  return securityError('POLICY_INVALID', reason, { hint });
}

/** Gives the mistakes that `read` finds the place of the matcher. */
export function readingMatcherOf<T>({ target }: Privilege, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
    const reason = `The matcher of "${target.identifier}" is invalid. ${error.reason}`;
    const subject = error.subject ?? { kind: 'privilegeTarget', name: target.identifier };
    throw securityError('POLICY_INVALID', reason, { ...target.location, subject, hint: error.hint });
  }
}

function conditionOf(node: EelNode): EntityMatcher {
  if (node.kind === 'logical') {
    return {
      kind: node.operator === '&&' ? 'and' : 'or',
      left: conditionOf(node.left),
      right: conditionOf(node.right),
    };
  }
  if (node.kind === 'unary' && node.operator === '!') return { kind: 'not', operand: conditionOf(node.operand) };
  if (node.kind === 'literal' && typeof node.value === 'boolean') return { kind: 'constant', value: node.value };
  if (node.kind === 'binary' && node.operator in MIRRORED) {
    const operator = node.operator as keyof typeof MIRRORED;
    const [left, right] = [soleCall(node.left, 'property'), soleCall(node.right, 'property')];
    if (left) return { kind: 'property', path: left, operator, operand: valueOf(node.right) };
    if (right) return { kind: 'property', path: right, operator: MIRRORED[operator], operand: valueOf(node.left) };
  }
  const typeName = soleCall(node, 'isType');
  if (typeName) return { kind: 'isType', objectName: canonicalObjectName(typeName) };
  const [first, call, excess] = node.kind === 'path' ? node.steps : [];
  const path = textArgumentOf(first, 'property');
  if (path && call?.kind === 'call' && call.arguments.length === 1 && excess === undefined) {
    if (!Object.hasOwn(METHODS, call.method)) {
      throw matcherFault(`A property has no method ${call.method}().`, didYouMean(call.method, Object.keys(METHODS)));
    }
    const operator = METHODS[call.method as keyof typeof METHODS];
    return { kind: 'property', path, operator, operand: valueOf(call.arguments[0]!) };
  }
  throw matcherFault(
    'A part of it is no condition.',
    'Join isType("…") and property("…").equals(…) with &&, || and !.',
  );
}

function soleCall(node: EelNode, method: string): string | undefined {
  return node.kind === 'path' && node.steps.length === 1 ? textArgumentOf(node.steps[0], method) : undefined;
}

function textArgumentOf(step: Step | undefined, method: string): string | undefined {
  if (step?.kind !== 'call' || step.method !== method || step.arguments.length !== 1) return undefined;
  const [argument] = step.arguments;
  return argument?.kind === 'literal' && typeof argument.value === 'string' ? argument.value : undefined;
}

function valueOf(node: EelNode): unknown {
  if (node.kind === 'literal') return node.value;
  if (node.kind === 'list') return node.items.map(valueOf);
  if (node.kind === 'unary' && node.operator === '-') return -Number(valueOf(node.operand));
  const [name] = node.kind === 'path' && node.steps.length === 1 ? node.steps : [];
  if (name?.kind === 'property' && name.key.kind === 'literal' && name.key.value === 'NULL') return null;
  throw matcherFault(
    'A property is compared with what is no value.',
    'Quote a path: "context.securityContext.account".',
  );
}
