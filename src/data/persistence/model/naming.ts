import { MAX_NAME_LENGTH, shortened } from '../../database/index.ts';
import type { EntityDefinition, RelationOptions } from './entity-definition.ts';
import type { JoinTable } from './entity-model.ts';

export const IDENTIFIER_COLUMN = 'persistence_object_identifier';
export const DISCRIMINATOR_COLUMN = 'dtype';

export function flowNameOf(definition: EntityDefinition): string {
  return definition.flowName ?? definition.objectName;
}

export function joinTableOf(
  owner: EntityDefinition,
  property: string,
  target: EntityDefinition,
  options: RelationOptions['joinTable'] = {},
): JoinTable {
  const ownerColumn = options.ownerColumn?.toLowerCase() ?? joinColumnNameOf(flowNameOf(owner));
  const preferred = options.targetColumn?.toLowerCase() ?? joinColumnNameOf(flowNameOf(target));
  const table = options.name ?? joinTableNameOf(flowNameOf(owner), property);
  const targetColumn = preferred === ownerColumn ? property.toLowerCase() : preferred;
  return { kind: 'joinTable', table, ownerColumn, targetColumn };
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
