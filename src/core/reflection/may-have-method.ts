import { lineageOf, type Class } from '../../base/values/index.ts';
import type { Reflection } from './reflection.ts';

/** False only if no instance can have the method. It may be a field, which no prototype shows. */
export function mayHaveMethod(reflection: Reflection, type: Class, name: string): boolean {
  if (name in type.prototype || reflection.fieldsOf(type).some((field) => field.name === name)) return true;
  // JavaScript need not declare its fields, and those of a library's class or a mixin are not known.
  const showsAllFields = (each: Class): boolean => /\.[cm]?ts$/.test(reflection.factsOf(each)?.file ?? '');
  return reflection.factsOf(type)?.abstract === true || !lineageOf(type).every(showsAllFields);
}
