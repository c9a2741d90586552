import { andThen, forEachInTurn, type MaybePromise } from '../../../base/async/index.ts';
import type { EntityModel, PersistenceManager, Relation } from '../../../data/persistence/index.ts';
import type { AuthenticationManager } from '../authentication/authentication-manager.ts';
import type { SecurityContext } from '../security-context.ts';
import { hasProperty } from './condition-paths.ts';
import type { EntityPrivileges } from './entity-privileges.ts';
import type { EntityOperation } from './role.ts';

export interface EntityEnforcement {
  readonly privileges: EntityPrivileges;
  readonly persistence: PersistenceManager;
  readonly models: readonly EntityModel[];
  readonly context: SecurityContext;
  readonly authentication: () => AuthenticationManager;
  /** The properties that the conditions of synchronous methods read. */
  readonly namesReadAtOnce: () => ReadonlySet<string>;
}

const WRITES = ['create', 'update', 'delete'] as const;

/** Has persistence ask the entity privileges. An application without any pays nothing. */
export function enforceEntityPrivileges(options: EntityEnforcement): void {
  const { privileges, persistence, context, authentication } = options;
  const prepare = (operations: readonly EntityOperation[]): MaybePromise<void> =>
    andThen(authentication().resumeEarly(), () => forEachInTurn(operations, (each) => privileges.prepare(each)));
  if (privileges.covers('read')) {
    persistence.addQueryFilter({
      prepare: () => prepare(['read']),
      constraintFor: (type) => privileges.constraintFor(type, 'read'),
      isLifted: () => context.areChecksLifted,
    });
    persistence.hiddenRelatives.isNeededAtOnce = readingTest(options.namesReadAtOnce(), options.models);
  }
  if (WRITES.some((operation) => privileges.covers(operation))) {
    persistence.restrictWrites({
      prepare: () => prepare(WRITES),
      constraintFor: (type, operation) => privileges.constraintFor(type, operation),
      refusal: ({ objectName }, operation) =>
        authentication().refusal(`The roles ${context.roles.join(', ')} may not ${operation} this ${objectName}.`),
    });
  }
}

/**
 * Whether a condition with these names may read a relation. A getter is taken to read those of its own class, and any
 * that leads to one entity.
 */
function readingTest(names: ReadonlySet<string>, models: readonly EntityModel[]): (relation: Relation) => boolean {
  const hasGetter = ({ concreteModels }: EntityModel): boolean =>
    concreteModels.some(({ type, properties }) =>
      [...names].some((name) => !properties.has(name) && hasProperty(type.prototype, name)),
    );
  const isAnyGetter = models.some(hasGetter);
  const ownersWithGetter = new Set(models.filter(hasGetter));
  return ({ name, owner, isToMany }) => names.has(name) || (isToMany ? ownersWithGetter.has(owner) : isAnyGetter);
}
