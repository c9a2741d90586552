import { MAX_NAME_LENGTH, shortened } from '../../database/index.ts';

export const IDENTIFIER_COLUMN = 'persistence_object_identifier';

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
