import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import type { Database, Row, Transaction } from '../../database/index.ts';
import { EntityState, type IdentityMap } from '../entity-state.ts';
import type { EntityCatalog } from '../model/entity-catalog.ts';
import type { EntityModel } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { RelationLoader } from './relation-loader.ts';
import { SelectCompiler, type Selection } from './select-compiler.ts';
import type { Statement } from './statement-builder.ts';

/** Runs selections. On SQLite it answers synchronously, unless plain relations have to be loaded. */
export class Reader {
  readonly relations: RelationLoader;
  readonly #statements = new WeakMap<Selection, Statement>();
  readonly #lookups = new Map<EntityModel, Statement>();

  constructor(
    private readonly database: Database,
    private readonly catalog: EntityCatalog,
    private readonly filters: QueryFilters,
    private readonly currentIdentities: () => IdentityMap,
  ) {
    this.relations = new RelationLoader(database, catalog, filters);
  }

  find(selection: Selection): MaybePromise<object[]> {
    return andThen(this.filters.prepare(), () => this.#load('arrays', selection.model, this.#statementFor(selection)));
  }

  findByIdentifier(model: EntityModel, identifier: string): MaybePromise<object | null> {
    return andThen(this.filters.prepare(), () => {
      const identities = this.currentIdentities();
      const known = identities.read(model.hierarchy, identifier);
      const isRestricted = this.filters.restrict(model);
      if (known && (!known.row || !isRestricted) && !identities.completing?.size) {
        if (!(known.entity instanceof model.type)) return null;
        return andThen(this.#narrowed([known.entity]), () => known.entity);
      }
      const statement = isRestricted ? this.#compileLookup(model, identifier) : this.#lookup(model, identifier);
      return andThen(this.#load('single', model, statement), (entities) => entities[0] ?? null);
    });
  }

  /** Asks the database, past filters and the entities in memory. */
  async exists(model: EntityModel, identifier: string): Promise<boolean> {
    const selection = withIdentifier(model, identifier);
    return (await this.filters.suspendedFor(() => this.count(selection))) > 0;
  }

  async count(selection: Selection): Promise<number> {
    await this.filters.prepare();
    const { sql, parameters } = this.#compiler().count(selection);
    const [row] = await this.database.run('single', sql, parameters);
    return Math.min(Math.max(0, Number(row![0]) - (selection.offset ?? 0)), selection.limit ?? Infinity);
  }

  async *iterate(selection: Selection): AsyncGenerator<object> {
    await this.filters.prepare();
    const { sql, parameters } = this.#compiler().rows(selection);
    const { model } = selection;
    const identities = this.currentIdentities().beginIteration();
    const writesAtStart = identities.writesTo(model.hierarchy);
    try {
      for await (const streamed of this.database.stream(sql, parameters)) {
        const isOutdated = identities.writesTo(model.hierarchy) !== writesAtStart;
        const rows = isOutdated ? await this.#readAgain(model, streamed) : streamed;
        const entities = await this.#hydrate(model, rows, identities, this.database.visibleTransaction);
        const states = entities.map((entity) => EntityState.of(entity)!);
        for (const state of states) if (state.row) yield state.entity;
        identities.endBatch(states);
      }
    } finally {
      identities.endIteration();
    }
  }

  /** A stream shows the rows as they were when it began, and the loop over it may have written them since. */
  async #readAgain(model: EntityModel, rows: readonly Row[]): Promise<Row[]> {
    const identifiers = rows.map((row) => row[0] as string);
    const current = new Map((await this.relations.rowsOf(model, identifiers)).map((row) => [row[0], row]));
    return identifiers.map((identifier) => current.get(identifier)).filter((row) => row !== undefined);
  }

  #statementFor(selection: Selection): Statement {
    const isConstant = selection.constraint === undefined && selection.limit === undefined && !selection.offset;
    if (!isConstant || this.filters.restrict(selection.model)) return this.#compiler().rows(selection);
    let statement = this.#statements.get(selection);
    if (statement) return statement;
    statement = this.#compiler().rows(selection);
    // An ordering through a relation joins another entity, which a filter may restrict.
    const isOwn = (path: string): boolean => selection.model.properties.get(path)?.kind === 'field';
    if (Object.keys(selection.orderings ?? {}).every(isOwn)) this.#statements.set(selection, statement);
    return statement;
  }

  #lookup(model: EntityModel, identifier: string): Statement {
    let statement = this.#lookups.get(model);
    if (statement === undefined) this.#lookups.set(model, (statement = this.#compileLookup(model, '')));
    return { sql: statement.sql, parameters: statement.parameters.with(0, identifier) };
  }

  #compileLookup(model: EntityModel, identifier: string): Statement {
    return this.#compiler().rows(withIdentifier(model, identifier));
  }

  #load(form: 'arrays' | 'single', model: EntityModel, { sql, parameters }: Statement): MaybePromise<object[]> {
    const identities = this.currentIdentities();
    const transaction = this.database.visibleTransaction;
    const reading = this.database.run(form, sql, parameters);
    return andThen(reading, (rows) => this.#hydrate(model, rows, identities, transaction));
  }

  #hydrate(
    model: EntityModel,
    rows: readonly Row[],
    identities: IdentityMap,
    transaction: Transaction | undefined,
  ): MaybePromise<object[]> {
    const incomplete: EntityState[] = [];
    const entities = this.relations.hydrator.hydrate(model, rows, identities, incomplete, transaction);
    if (incomplete.length === 0 && !identities.completing?.size) return this.#narrowed(entities);
    return this.relations.complete(incomplete, identities).then(() => this.#narrowed(entities));
  }

  #narrowed(entities: object[]): MaybePromise<object[]> {
    const { narrower } = this.relations;
    return narrower.isNeeded ? andThen(narrower.narrow(entities), () => entities) : entities;
  }

  #compiler(): SelectCompiler {
    return new SelectCompiler(this.database, this.catalog, this.filters);
  }
}

function withIdentifier(model: EntityModel, identifier: string): Selection {
  return { model, constraint: { kind: 'comparison', path: '__identity', operator: '=', operand: identifier } };
}
