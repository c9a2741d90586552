import type { Database } from '../../database/index.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { EntityModel } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { inBatches } from '../reading/batches.ts';
import { SelectCompiler } from '../reading/select-compiler.ts';

/** Asks the database which entities pass some filters, without making objects of them. */
export class IdentifierQueries {
  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly filters: QueryFilters,
  ) {}

  /** The entities that have one of the identifiers, or whose path leads to one. */
  async among(model: EntityModel, identifiers: Iterable<string>, path = '__identity'): Promise<Set<string>> {
    const found = new Set<string>();
    for (const operands of inBatches([...new Set(identifiers)])) {
      const compiler = new SelectCompiler(this.database, this.catalog, this.filters);
      const { sql, parameters } = compiler.rows({ model, constraint: { kind: 'in', path, operands } });
      for (const row of await this.database.run('arrays', sql, parameters)) found.add(row[0] as string);
    }
    return found;
  }
}
