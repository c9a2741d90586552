import type { Class, Dictionary } from '../../base/values/index.ts';
import { Collection, Ref, type CommitListener, type PersistenceManager } from '../../data/persistence/index.ts';
import { NOT_LOADED, type EntityAccess } from './check.ts';
import { validationError } from './errors.ts';
import type { ObjectValidator } from './object-validator.ts';
import { ValidationResult } from './validation-result.ts';

const COMMIT_GROUPS = ['Default', 'Persistence'];

export function entityAccess(persistence: () => PersistenceManager): EntityAccess {
  return { contentOf, hasDuplicate: (entity, properties) => hasDuplicate(persistence(), entity, properties) };
}

/** Validates each entity that is about to be written, with its value objects. */
export function commitValidation(validator: ObjectValidator, persistence: PersistenceManager): CommitListener {
  return {
    async beforeCommit({ added, updated }) {
      for (const entity of [...added, ...updated]) {
        const result = new ValidationResult();
        const walk = validator.walk(COMMIT_GROUPS, (object) => object === entity || !persistence.isEntity(object));
        walk.descend(entity, result);
        await walk.finish();
        if (!result.hasErrors()) continue;
        const problems = Object.entries(result.flattenedErrors).map(
          ([path, errors]) => `${path && `${path}: `}${errors.join(' ')}`,
        );
        throw validationError('VALIDATION_FAILED', `A ${entity.constructor.name} is not valid. ${problems.join(' ')}`, {
          hint: 'Validate it with the ObjectValidator before you add or update it.',
        });
      }
    },
  };
}

function contentOf(value: unknown): unknown {
  if (value instanceof Collection) return value.isLoaded ? value.toArray() : NOT_LOADED;
  if (value instanceof Ref) return value.isLoaded ? value.get() : NOT_LOADED;
  return value;
}

async function hasDuplicate(
  persistence: PersistenceManager,
  entity: unknown,
  properties: readonly string[] | undefined,
): Promise<boolean> {
  const entityType = typeof entity === 'object' ? persistence.entityType(entity!) : undefined;
  const names = properties ?? entityType?.identityProperties ?? [];
  if (!entityType || names.length === 0) {
    throw validationError('VALIDATOR_OPTIONS_INVALID', 'UniqueEntity needs an entity, and properties to compare.', {
      hint: 'Mark them with @identity(), or give the option identityProperties.',
    });
  }
  const values = await Promise.all(names.map((name) => (entity as Dictionary)[name]));
  const query = persistence.createQuery(entityType.type as Class);
  query
    .matching(query.logicalAnd(...names.map((name, index) => query.equals(name, values[index] ?? null))))
    .setLimit(2);
  // An entity that the current user may not see is a duplicate all the same.
  const matches = await persistence.withoutQueryFilters(async () => await query.execute());
  return matches.some((match) => persistence.identifierOf(match) !== persistence.identifierOf(entity as object));
}
