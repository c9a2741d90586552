import type { MaybePromise } from '../../../base/async/index.ts';
import type { Database } from '../../database/index.ts';
import type { Constraint } from '../constraint.ts';
import type { EntityState } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { EntityModel, EntityType } from '../model/entity-model.ts';
import type { RelationIndex } from '../model/relation-index.ts';
import { QueryFilters } from '../query-filters.ts';
import { AffectedEntities, byRoot, type Identifiers, type PlannedWrites } from './affected-entities.ts';
import { IdentifierQueries } from './identifier-queries.ts';

export type WriteOperation = 'create' | 'update' | 'delete';

/** Says which entities the current request may write. */
export interface WriteRules {
  /** Loads what `constraintFor` needs. What it reads is not filtered. */
  prepare(): MaybePromise<void>;
  /** What entities of exactly this class must meet. Its paths see everything. */
  constraintFor(type: EntityType, operation: WriteOperation): Constraint | undefined;
  refusal(type: EntityType, operation: WriteOperation): Error;
}

interface Context {
  readonly database: Database;
  readonly catalog: EntityCatalog;
  readonly relations: RelationIndex;
  readonly filters: QueryFilters;
}

const OPERATIONS = ['create', 'update', 'delete'] as const;

/** Holds a commit to the rules. The database judges them within its transaction, on the rows before and after. */
export class WriteFilter {
  readonly #all: IdentifierQueries;
  readonly #allowed = new Map<WriteOperation, IdentifierQueries>();

  constructor(
    private readonly rules: WriteRules,
    private readonly context: Context,
  ) {
    const { database, catalog } = context;
    this.#all = new IdentifierQueries(database, catalog, new QueryFilters());
    for (const operation of OPERATIONS) {
      const filters = new QueryFilters();
      filters.add({ constraintFor: (type) => rules.constraintFor(type, operation) });
      this.#allowed.set(operation, new IdentifierQueries(database, catalog, filters));
    }
  }

  /** Call it before the first statement, and what it returns after the last. Both refuse by throwing. */
  async admit(writes: PlannedWrites): Promise<() => Promise<void>> {
    const { catalog, relations, filters } = this.context;
    await filters.prepareWith(() => this.rules.prepare());
    const constraints = new Map(
      catalog.models.flatMap((model) => {
        const constraint = this.rules.constraintFor(model, 'update');
        return constraint ? [[model, constraint] as const] : [];
      }),
    );
    const added: EntityState[] = writes.changes.flatMap(({ state, isNew }) => (isNew ? state : []));
    const updated =
      constraints.size > 0 && (await new AffectedEntities(writes, relations, this.#all).find(constraints));
    await this.#require('delete', byRoot(writes.removed));
    if (updated) await this.#require('update', updated);
    return async () => {
      await this.#require('create', byRoot(added));
      if (updated) await this.#require('update', updated);
    };
  }

  async #require(operation: WriteOperation, entities: Identifiers): Promise<void> {
    const isRestricted = (model: EntityModel): boolean => this.rules.constraintFor(model, operation) !== undefined;
    for (const [root, identifiers] of entities) {
      if (!root.concreteModels.some(isRestricted)) continue;
      const allowed = await this.#allowed.get(operation)!.among(root, identifiers);
      // A row that another request has removed is no matter for the policy.
      const others = [...identifiers].filter((identifier) => !allowed.has(identifier));
      if ((await this.#all.among(root, others)).size > 0) throw this.rules.refusal(root, operation);
    }
  }
}
