import { annotationsOf } from '../../../base/values/index.ts';
import type { Reflection, TypeFact } from '../../../core/reflection/index.ts';
import type { ColumnType } from '../../database/index.ts';

const COLUMN_TYPE_BY_KIND: Partial<Record<TypeFact['kind'], ColumnType>> = {
  string: 'string',
  number: 'float',
  integer: 'integer',
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'datetime',
  array: 'json',
  record: 'json',
  object: 'json',
};

/** The column for a field that names none, if one can hold all of these types. */
export function columnTypeOf(types: readonly TypeFact[], reflection: Reflection): ColumnType | undefined {
  const columnTypes = new Set(
    types.flatMap((type) => {
      if (type.kind === 'literal') return columnTypeOfValue(type.value);
      if (type.kind === 'enum') return Object.values(type.members).map(columnTypeOfValue);
      if (type.kind === 'array' && type.element.kind === 'named') {
        return isListable(type.element.name, reflection) ? 'json' : columnTypeOf([type.element], reflection) && 'json';
      }
      if (type.kind !== 'named') return COLUMN_TYPE_BY_KIND[type.kind];
      if (type.name === 'Uint8Array' || type.name === 'Buffer') return 'blob';
      const isInterface = reflection.factsOf(type.name)?.kind === 'interface';
      return isInterface && reflection.implementationsOf(type.name).length === 0 ? 'json' : undefined;
    }),
  );
  if (columnTypes.has('float')) columnTypes.delete('integer');
  return columnTypes.size === 1 ? [...columnTypes][0] : undefined;
}

/** A list of any other class more likely lacks an `@entity()` than is meant for JSON. */
function isListable(name: string, reflection: Reflection): boolean {
  const type = reflection.classOf(name);
  return type ? annotationsOf(type, 'valueObject').length > 0 : /^(?:Readonly)?(?:Map|Set)$/.test(name);
}

function columnTypeOfValue(value: string | number | boolean): ColumnType {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'float';
  return typeof value === 'string' ? 'string' : 'boolean';
}
