import type { Database } from '../../database/index.ts';
import type { IdentityMap } from '../entity-state.ts';
import type { WriteFilter } from '../filtering/write-filter.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { RelationIndex } from '../model/relation-index.ts';
import type { TableRules } from '../model/table-rules.ts';
import type { QueryFilters } from '../query-filters.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';

/** What the steps of a commit work with. */
export interface CommitContext {
  readonly database: Database;
  readonly catalog: EntityCatalog;
  readonly relations: RelationIndex;
  readonly rules: TableRules;
  readonly loader: RelationLoader;
  readonly filters: QueryFilters;
  /** Undefined unless something restricts writing. */
  readonly writeFilter: () => WriteFilter | undefined;
  readonly identities: IdentityMap;
}
