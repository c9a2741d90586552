import { createHash } from 'node:crypto';

export const IDENTIFIER_COLUMN = 'persistence_object_identifier';

/** Flow uses this limit on every engine, although MariaDB would allow one more. */
const MAX_NAME_LENGTH = 63;

export function shortened(name: string, hashSource = name, limit = MAX_NAME_LENGTH): string {
  return name.length <= limit ? name : `${name.slice(0, limit - 6)}_${sha1(hashSource).slice(0, 5)}`;
}

export function tableNameOf(className: string, limit?: number): string {
  return shortened(className.replaceAll('\\', '_').toLowerCase(), className, limit);
}

export function joinTableNameOf(className: string, property: string): string {
  const suffix = `_${property.toLowerCase()}_join`;
  return shortened(tableNameOf(className, MAX_NAME_LENGTH - suffix.length) + suffix);
}

/** `Acme\Library\Domain\Model\Book` gives `library_book`. */
export function joinColumnNameOf(className: string): string {
  const parts = className.split('\\');
  const model = /(\w+)\\Domain\\Model\\((?:\w+\\)?\w+)$/.exec(className);
  const words = model ? [model[1], ...model[2]!.split('\\')] : [parts[1], ...parts.slice(-2)];
  return shortened(words.join('_').toLowerCase());
}

export function discriminatorValueOf(className: string): string {
  return className.replaceAll('\\', '_').replaceAll('Domain_Model_', '').toLowerCase();
}

/** Indexes and keys are compared by their columns, so their names need only be unique. */
export function constraintNameOf(prefix: 'idx' | 'uniq' | 'fk', table: string, columns: readonly string[]): string {
  return `${prefix}_${sha1([table, ...columns].join()).slice(0, 16)}`;
}

function sha1(text: string): string {
  return createHash('sha1').update(text).digest('hex');
}
