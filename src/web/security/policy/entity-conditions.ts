import { didYouMean, hasErrorCode } from '../../../base/errors/index.ts';
import type { Constraint, EntityModel, Property } from '../../../data/persistence/index.ts';
import { matcherFault, type EntityMatcher, type PropertyTest } from './entity-matcher.ts';

/** Gives what a text such as `context.securityContext.account` stands for in this request. */
export type ReadGlobal = (path: string) => unknown;

/** Which entities of one class a matcher means: all, none, or those that meet a constraint. */
export type EntityCondition = boolean | ((read: ReadGlobal) => Constraint);

const UNKNOWN: Constraint = { kind: 'sql', sql: '1 = NULL', parameters: [] };
const IDENTIFIER = /^(__identity|persistence_object_identifier)$/i;

export function isGlobalPath(operand: unknown): operand is string {
  return typeof operand === 'string' && operand.startsWith('context.');
}

export function conditionFor(
  matcher: EntityMatcher,
  model: EntityModel,
  isType: (name: string) => boolean,
): EntityCondition {
  switch (matcher.kind) {
    case 'constant':
      return matcher.value;
    case 'isType':
      return isType(matcher.objectName);
    case 'property':
      return propertyCondition(matcher, model);
    case 'not': {
      const inner = conditionFor(matcher.operand, model, isType);
      return typeof inner === 'boolean' ? !inner : (read) => not(inner(read));
    }
    default: {
      // What follows an isType() that fails may name properties which this class lacks.
      const decisive = matcher.kind === 'or';
      const left = conditionFor(matcher.left, model, isType);
      if (left === decisive) return left;
      const right = conditionFor(matcher.right, model, isType);
      if (typeof left === 'boolean' || right === decisive) return right;
      if (typeof right === 'boolean') return left;
      return (read) => ({ kind: matcher.kind, constraints: [left(read), right(read)] });
    }
  }
}

export function not(constraint: Constraint): Constraint {
  return { kind: 'not', constraint };
}

function propertyCondition(test: PropertyTest, model: EntityModel): EntityCondition {
  const properties = propertiesAlong(test.path, model);
  const last = properties.at(-1);
  const isOrdering = !['==', '!=', 'in', 'contains'].includes(test.operator);
  if (test.operator === 'contains' ? last?.kind !== 'relation' : isOrdering && last && last.kind !== 'field') {
    throw matcherFault(`"${test.path}" cannot be compared with ${test.operator}.`);
  }
  const operand = test.operator === 'like' ? test.operand : checkedLiteral(test.operand, last);
  const resolve = (value: unknown, read: ReadGlobal): unknown =>
    isGlobalPath(value) ? read(value) : Array.isArray(value) ? value.map((item) => resolve(item, read)) : value;
  // An entity without the related one does not match. SQL would say "unknown", and so hide it.
  const depth = properties.slice(0, -1).findIndex((property) => property?.kind !== 'relation' || property.isToMany);
  const related = test.path.split('.').slice(0, depth).join('.');
  return (read) => {
    const comparison = compare(test, resolve(operand, read));
    return related ? { kind: 'and', constraints: [not({ kind: 'isEmpty', path: related }), comparison] } : comparison;
  };
}

function compare({ path, operator }: PropertyTest, operand: unknown): Constraint {
  switch (operator) {
    case '==':
      return { kind: 'comparison', path, operator: '=', operand };
    case '!=':
      return not({ kind: 'comparison', path, operator: '=', operand });
    case 'in':
      return { kind: 'in', path, operands: listOf(operand) };
    case 'contains':
      return { kind: 'in', path, operands: operand === null ? [] : [operand] };
    default:
      return operand === null ? UNKNOWN : { kind: 'comparison', path, operator, operand };
  }
}

function listOf(value: unknown): unknown[] {
  if (value === null) return [];
  return typeof value === 'object' && Symbol.iterator in value ? [...(value as Iterable<unknown>)] : [value];
}

/** The identifier is no property, and gives undefined. */
function propertiesAlong(path: string, model: EntityModel): (Property | undefined)[] {
  let choices: readonly Property[] = [...model.properties.values()];
  let isEntity = true;
  return path.split('.').map((name) => {
    const property = choices.find((choice) => choice.name === name);
    if (property === undefined && !(isEntity && IDENTIFIER.test(name))) {
      const hint = didYouMean(
        name,
        choices.map((choice) => choice.name),
      );
      throw matcherFault(`${model.objectName} has no stored property "${path}".`, hint);
    }
    isEntity = property?.kind === 'relation';
    if (property?.kind === 'relation') choices = [...property.target.properties.values()];
    else choices = property?.kind === 'embedded' ? property.properties : [];
    return property;
  });
}

/** A value that does not fit its column stops the boot, instead of every query. */
function checkedLiteral(operand: unknown, property: Property | undefined): unknown {
  if (Array.isArray(operand)) return operand.map((item) => checkedLiteral(item, property));
  if (property?.kind !== 'field' || isGlobalPath(operand) || typeof operand === 'object') return operand;
  const { definition, codec } = property.column;
  let value: unknown = operand;
  if (definition.type === 'boolean' && (operand === '0' || operand === '1')) value = Number(operand);
  if (definition.type === 'date' || definition.type === 'datetime') {
    // It stands for what the column holds, so it is read as that is.
    if (!/^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?$/.test(String(operand))) {
      throw matcherFault(`"${operand}" is no date such as "2026-01-31" or "2026-01-31 12:00:00".`);
    }
    value = codec.decode(operand as string);
  }
  try {
    codec.operandOf(value);
  } catch (error) {
    // The error for clients hides the column, which the policy's author needs.
    throw hasErrorCode(error, 'DATABASE_VALUE') ? (error as Error).cause : error;
  }
  return value;
}
