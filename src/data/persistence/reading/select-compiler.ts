import { databaseError, type Database } from '../../database/index.ts';
import type { Constraint } from '../constraint.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { Orderings } from '../model/entity-definition.ts';
import type { EntityModel, Relation } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { ConditionCompiler } from './condition-compiler.ts';
import { StatementBuilder, type Source, type Statement } from './statement-builder.ts';

/** Which entities to read. It is never changed, so that its statement can be kept. */
export interface Selection {
  readonly model: EntityModel;
  readonly constraint?: Constraint | undefined;
  readonly orderings?: Orderings | undefined;
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

/** Compiles one statement. */
export class SelectCompiler {
  readonly #sql: StatementBuilder;
  readonly #conditions: ConditionCompiler;

  constructor(
    private readonly database: Database,
    catalog: EntityCatalog,
    filters: QueryFilters,
  ) {
    this.#sql = new StatementBuilder(database);
    this.#conditions = new ConditionCompiler(this.#sql, catalog, filters);
  }

  rows({ model, constraint, orderings, limit, offset }: Selection): Statement {
    const sql = this.#sql;
    const source = sql.source(model, true);
    const where = this.#where(source, constraint);
    const isPaged = offset !== undefined || (limit !== undefined && limit > 1);
    const order = this.#orderBy(source, orderings, isPaged);
    const range =
      limit === undefined && offset === undefined
        ? ''
        : ` LIMIT ${sql.bind(limit ?? Number.MAX_SAFE_INTEGER)} OFFSET ${sql.bind(offset ?? 0)}`;
    return sql.finish(`SELECT ${sql.row(source)} FROM ${sql.from(source)}${where}${order}${range}`);
  }

  /** Without regard to limit and offset. */
  count({ model, constraint }: Selection): Statement {
    const source = this.#sql.source(model, true);
    const where = this.#where(source, constraint);
    return this.#sql.finish(`SELECT COUNT(*) FROM ${this.#sql.from(source)}${where}`);
  }

  /** The targets of a relation. Each row ends with the key that led to it: its own identifier, or its owner's. */
  related({ target, storage, definition }: Relation, keys: readonly string[]): Statement {
    const sql = this.#sql;
    const source = sql.source(target, true);
    let key = storage.kind === 'inverseColumn' ? sql.column(source, storage.column) : sql.identifier(source);
    if (storage.kind === 'joinTable') {
      const alias = sql.alias();
      const quote = (name: string): string => this.database.quote(name);
      source.joins.push(`JOIN ${quote(storage.table)} ${alias} ON ${alias}.${quote(storage.targetColumn)} = ${key}`);
      key = `${alias}.${quote(storage.ownerColumn)}`;
    }
    const conditions = [`${key} IN ${sql.bindList(keys)}`, ...this.#conditions.visibility(source)].join(' AND ');
    const order = this.#orderBy(source, definition.orderBy, false);
    return sql.finish(
      `SELECT ${sql.row(source)}, ${key} AS led_by FROM ${sql.from(source)} WHERE ${conditions}${order}`,
    );
  }

  #where(source: Source, constraint: Constraint | undefined): string {
    const conditions = constraint ? [this.#conditions.compile(source, constraint)] : [];
    conditions.push(...this.#conditions.visibility(source));
    return conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
  }

  #orderBy(source: Source, orderings: Orderings | undefined, isPaged: boolean): string {
    const terms = Object.entries(orderings ?? {}).map(([path, direction]) => {
      if (/^(ASC|DESC)$/i.test(direction)) return `${this.#conditions.expression(source, path)} ${direction}`;
      throw databaseError('QUERY_INVALID', `The ordering of "${path}" is neither ASC nor DESC.`);
    });
    // Without a last word on ties, a row may be on two pages or on none.
    if (isPaged) terms.push(this.database.dialect.syntax.rowOrder?.(source.alias) ?? this.#sql.identifier(source));
    return terms.length > 0 ? ` ORDER BY ${terms.join(', ')}` : '';
  }
}
