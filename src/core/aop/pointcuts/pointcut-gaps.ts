// What a pointcut passes over though its author is likely to mean it. For a guard, each of these is an open door.
import { keyOfType, UNKNOWN, withoutNull, type FieldFact, type Reflection } from '../../reflection/index.ts';
import type { AdvisableMethod } from '../advisable-methods.ts';
import type { Comparison } from './pointcut-tree.ts';
import type { Pointcut, WrittenCondition } from './pointcut.ts';

export interface MissingArgument {
  readonly method: AdvisableMethod;
  readonly name: string;
  /** False if a pattern takes in the method, and only the type of another parameter suggests that it is meant. */
  readonly isCertain: boolean;
}

export function argumentNamesIn(comparisons: readonly Comparison[]): string[] {
  return comparisons.flatMap(({ left }) => (left.kind === 'named' ? [left.name] : []));
}

/** The methods of which the pointcut would say something else if they had the arguments that a condition names. */
export function missingArgumentsOf(pointcut: Pointcut): MissingArgument[] {
  return pointcut.conditions.flatMap((condition) => missingArgumentsIn(condition, pointcut));
}

/** The fields with a function that the pointcut would cover if they were methods. */
export function functionFieldsOf(
  pointcut: Pointcut,
  reflection: Reflection,
): { className: string; field: FieldFact }[] {
  return reflection.all.flatMap(({ objectName: className }) => {
    const fields = reflection.fieldsOf(className).filter(({ isFunction, name }) => isFunction && name[0] !== '#');
    const isCovered = ({ name, visibility, line }: FieldFact): boolean => {
      const ancestry = reflection.ancestryOf(className);
      const depth = ancestry.findIndex((ancestor) => ancestor.fields.some((field) => field.name === name));
      const inheritedFrom = ancestry.slice(1, depth + 1).map(({ objectName }) => objectName);
      const facts = { name, visibility, line, async: false, parameters: [], returnType: UNKNOWN };
      return pointcut.covers({ className, inheritedFrom, facts }) !== false;
    };
    return fields.filter(isCovered).map((field) => ({ className, field }));
  });
}

function missingArgumentsIn(condition: WrittenCondition, pointcut: Pointcut): MissingArgument[] {
  const names = argumentNamesIn(condition.comparisons);
  if (names.length === 0) return [];
  const candidates = pointcut.candidates.filter(condition.concerns);
  const lackedBy = ({ facts }: AdvisableMethod): string[] =>
    names.filter((name) => !facts.parameters.some((parameter) => parameter.name === name));
  const complete = candidates.filter((method) => lackedBy(method).length === 0);
  const usualTypes = new Set(complete.flatMap((method) => classesOf(method, (name) => names.includes(name))));
  return candidates.flatMap((method) => {
    const lacked = lackedBy(method);
    if (lacked.length === 0 || !makesDifference(pointcut, method, lacked)) return [];
    // With a pattern, the arguments are a way to choose among methods, unless none has them.
    const isCertain = complete.length === 0 || condition.spellsOut(method);
    const isRenamed = classesOf(method, (name) => !names.includes(name)).some((type) => usualTypes.has(type));
    return isCertain || isRenamed ? [{ method, name: lacked[0]!, isCertain }] : [];
  });
}

function classesOf({ facts }: AdvisableMethod, isWanted: (name: string) => boolean): string[] {
  const types = facts.parameters.filter(({ name }) => isWanted(name)).map(({ type }) => withoutNull(type));
  return types.filter(({ kind }) => kind === 'named').map(keyOfType);
}

function makesDifference(pointcut: Pointcut, method: AdvisableMethod, names: readonly string[]): boolean {
  const added = names.map((name) => ({ name, type: UNKNOWN, optional: false, rest: false, line: 0 }));
  const facts = { ...method.facts, parameters: [...method.facts.parameters, ...added] };
  return typeof pointcut.covers(method) === 'boolean' && typeof pointcut.covers({ ...method, facts }) === 'function';
}
