import type { ClassFact, NamedType, TypeFact } from './facts.ts';
import type { Reflection } from './reflection.ts';
import { choicesOf, keyOfType, membersOf, mentionsParameter } from './types.ts';

/** Whether a value of `source` may be used as a `target`. Classes and interfaces go by name. What is unseen fits. */
function isAssignable(source: TypeFact, target: TypeFact, reflection: Reflection): boolean {
  const fits = (from: TypeFact, to: TypeFact): boolean => isAssignable(from, to, reflection);
  if (source.kind === 'unknown' || target.kind === 'unknown' || keyOfType(source) === keyOfType(target)) return true;
  if (source.kind === 'union') return source.members.every((member) => fits(member, target));
  const choices = choicesOf(source);
  if (choices) return choices.every((value) => membersOf(target).some((member) => admits(member, value)));
  switch (target.kind) {
    case 'union':
      return target.members.some((member) => fits(source, member));
    case 'array':
      return source.kind === 'array' && fits(source.element, target.element);
    case 'record':
      return source.kind === 'object' || (source.kind === 'record' && fits(source.value, target.value));
    case 'object':
      return hasProperties(source, target, reflection);
    case 'named': {
      if (source.kind === 'object') return hasProperties(source, target, reflection);
      if (source.kind !== 'named') return false;
      const views = source.name === target.name ? [source] : reflection.supertypesOf(source.name, target.name);
      return views.some((view) => argumentsFit(view, target, reflection));
    }
    default:
      return widened(source) === widened(target);
  }
}

/** Whether a `Handler<A>` may be used as a `Handler<B>`. As in TypeScript, methods' parameters may vary either way. */
export function argumentsFit(source: NamedType, target: NamedType, reflection: Reflection): boolean {
  const generic = reflection.factsOf(target.name);
  return target.typeArguments.every((wanted, index) => {
    const given = source.typeArguments[index];
    if (given === undefined || isAssignable(given, wanted, reflection)) return true;
    return !(generic && givesOut(generic, index, reflection)) && isAssignable(wanted, given, reflection);
  });
}

/** Whether a field or a result has the type of a type parameter. */
function givesOut({ objectName, typeParameters = [] }: ClassFact, index: number, reflection: Reflection): boolean {
  const fields = reflection.fieldsOf(objectName).map(({ type }) => type);
  const results = reflection.methodsOf(objectName).map(({ returnType }) => returnType);
  return [...fields, ...results].some((type) => mentionsParameter(type, typeParameters.slice(index, index + 1)));
}

/** One of the two is an object type, so this ends where that one does. */
function hasProperties(source: TypeFact, target: TypeFact, reflection: Reflection): boolean {
  const [given, wanted] = [source, target].map((type) => {
    if (type.kind === 'named') return reflection.propertiesOf(type);
    return type.kind === 'object' ? type.properties : undefined;
  });
  if (given === undefined || wanted === undefined) return false;
  return wanted.every(({ name, type, optional }) => {
    const property = given.find((each) => each.name === name);
    return property ? isAssignable(property.type, type, reflection) : optional;
  });
}

function admits(type: TypeFact, value: unknown): boolean {
  return choicesOf(type)?.includes(value) ?? widened(type) === typeof value;
}

function widened({ kind }: TypeFact): string {
  return kind === 'integer' ? 'number' : kind;
}
