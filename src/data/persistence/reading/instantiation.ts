import type { Class } from '../../../base/values/index.ts';
import type { Row } from '../../database/index.ts';
import type { Embedded, EntityModel, Field } from '../model/entity-model.ts';
import { frozenWith, propertyIndexOf } from '../model/values/instances.ts';

export type Instantiate = (row: Row) => object;

/** Compiles the function that makes an entity with its fields and value objects. Names enter it as JSON strings. */
export function compileInstantiation(model: EntityModel): Instantiate {
  const properties = [...model.properties.values()].filter((property) => property.kind !== 'relation');
  return compile(model.type, model.definition.constructorParameters ?? [], properties);
}

function compile(
  type: Class,
  parameters: readonly string[],
  properties: readonly (Field | Embedded)[],
  isValue = false,
): Instantiate {
  const readers = properties.map((property) =>
    property.kind === 'field' ? property.column.codec.decode : embed(property),
  );
  const reads = properties.map((property, index) => {
    const stored = property.kind === 'field' ? `row[${property.column.index}]` : 'row';
    return `const value${index} = read${index}(${stored});`;
  });
  const names = properties.map((property) => property.name);
  const constructorArguments = parameters.map((parameter, position) => {
    const index = isValue ? propertyIndexOf(parameters, position, names) : names.indexOf(parameter);
    return index < 0 ? 'undefined' : `value${index}`;
  });
  const entries = names.map((name, index) => `[${JSON.stringify(name)}, value${index}]`);
  const writes = properties.map((property, index) => `object[${JSON.stringify(property.name)}] = value${index};`);
  // Running the constructor sets up transient and #private fields. One that cannot do without its relations is skipped.
  // The code is not strict, so that a value object may freeze itself once it has been given its values.
  const source = `return (row) => {
    ${reads.join('\n')}
    let object;
    try { object = new Type(${constructorArguments.join(', ')}); } catch { object = Object.create(Type.prototype); }
    ${writes.join('\n')}
    return Object.isFrozen(object) ? frozenWith(object, new Map([${entries.join(', ')}])) : object;
  };`;
  const create = new Function('Type', 'frozenWith', ...readers.map((_, index) => `read${index}`), source);
  return create(type, frozenWith, ...readers) as Instantiate;
}

function embed({ definition, properties }: Embedded): (row: Row) => object | null | undefined {
  const instantiate = compile(definition.embeds, definition.constructorParameters, properties, true);
  if (!definition.nullable) return instantiate;
  const isEmpty = (row: Row, property: Field | Embedded): boolean =>
    property.kind === 'field'
      ? row[property.column.index] === null
      : property.properties.every((one) => isEmpty(row, one));
  const absent = definition.optional ? undefined : null;
  return (row) => (properties.every((property) => isEmpty(row, property)) ? absent : instantiate(row));
}
