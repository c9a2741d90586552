import { isNumeric, isScalar } from '../../php/index.ts';
import { asText, isArrayLike } from '../values.ts';
import { defineHelper } from './define-helper.ts';

export const typeHelper = defineHelper('Type', {
  typeof: typeOf,
  getType: typeOf,
  className: (value: unknown) => classNamesOf(value)[0],
  // JavaScript classes have no namespace, so only the last part of an object name counts.
  instance: (value: unknown, name: unknown) =>
    classNamesOf(value).includes(
      asText(name)
        .replace(/^.*\\/, '')
        .replace(/^DateTime(?:Interface|Immutable)?$/, 'Date'),
    ),
  isArray: isArrayLike,
  isString: (value: unknown) => typeOf(value) === 'string',
  isNumeric,
  isInteger: (value: unknown) => typeOf(value) === 'integer',
  isFloat: (value: unknown) => typeOf(value) === 'double',
  isScalar,
  isBoolean: (value: unknown) => typeOf(value) === 'boolean',
  isObject: (value: unknown) => typeOf(value) === 'object',
});

function typeOf(value: unknown): string {
  if (value == null) return 'NULL';
  if (typeof value === 'bigint' || Number.isInteger(value)) return 'integer';
  if (typeof value === 'number') return 'double';
  if (isScalar(value)) return typeof value;
  return isArrayLike(value) ? 'array' : 'object';
}

function classNamesOf(value: unknown): string[] {
  const names: string[] = [];
  if (typeOf(value) !== 'object') return names;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    names.push(prototype.constructor?.name);
  }
  return names;
}
