import { andThen, type MaybePromise } from '../../base/async/index.ts';
import { isPlainObject, type Class } from '../../base/values/index.ts';
import type { PersistenceManager } from '../../data/persistence/index.ts';
import { convertEntries, hasFailed } from './converters/list-converters.ts';
import { mappingError } from './errors.ts';
import type { Convert, MappingStep } from './mapping-step.ts';

const MAX_IDENTIFIER_LENGTH = 255;

/** Finds the entity that an identifier, or the values of its `@identity()` properties, name. */
export function findEntity(
  persistence: PersistenceManager,
  type: Class,
  identity: unknown,
  step: MappingStep,
  converterOf: (property: string) => Convert,
): MaybePromise<object> {
  const found = isPlainObject(identity)
    ? findByProperties(persistence, type, identity, step, converterOf)
    : findByIdentifier(persistence, type, identity, step);
  return andThen(found, (entity) => {
    if (entity) return entity;
    throw mappingError('MAPPING_TARGET_NOT_FOUND', `${step.subject} names a ${type.name} that does not exist.`);
  });
}

function findByIdentifier(
  persistence: PersistenceManager,
  type: Class,
  identity: unknown,
  step: MappingStep,
): MaybePromise<object | null> {
  if (typeof identity !== 'string' && typeof identity !== 'number') throw step.invalid('needs an identifier');
  const identifier = String(identity);
  const isPossible = identifier.length <= MAX_IDENTIFIER_LENGTH && !identifier.includes('\0');
  return isPossible ? persistence.lookUp(type, identifier) : null;
}

async function findByProperties(
  persistence: PersistenceManager,
  type: Class,
  identity: object,
  step: MappingStep,
  converterOf: (property: string) => Convert,
): Promise<object | null> {
  const names = persistence.entityType(type)!.identityProperties;
  const given = Object.entries(identity);
  const isComplete = names.length > 0 && given.length === names.length && given.every(([name]) => names.includes(name));
  const values = isComplete ? await convertEntries(given, step.child('__identity').trial(), converterOf) : undefined;
  if (!values || hasFailed(values)) throw step.invalid('needs an identifier, or a value for each identity property');
  const query = persistence.createQuery(type);
  const constraints = values.map(([name, value]) => query.equals(name, value));
  const [entity = null, other] = await query
    .matching(query.logicalAnd(...constraints))
    .setLimit(2)
    .execute();
  if (other) throw step.invalid(`names more than one ${type.name}`);
  return entity;
}
