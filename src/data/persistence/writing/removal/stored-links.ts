import type { Database, Row, SqlValue } from '../../../database/index.ts';
import type { EntityState } from '../../entity-state.ts';
import { identifierColumnOf, type Column, type Relation } from '../../model/entity-model.ts';
import { inBatches } from '../../reading/batches.ts';
import { StatementBuilder } from '../../reading/statement-builder.ts';
import { storedKeyOf } from '../planning/relation-field.ts';

/** The identifiers of a link's two ends, as one side of its relation sees them. */
export type Pair = readonly [owner: string, member: string];

const FIRST_PAGE_SIZE = 2048;

/** Asks the database what refers to what, since other requests may have changed that. Used for one commit. */
export class StoredLinks {
  readonly #rows = new Map<EntityState, Row>();

  constructor(private readonly database: Database) {}

  /** What the column of a relation holds: for certain if the entity was locked, and else as it was read. */
  keyOf(state: EntityState, relation: Relation): string | undefined {
    return storedKeyOf({ row: this.#rows.get(state) ?? state.row }, relation);
  }

  noteWritten(state: EntityState, values: ReadonlyMap<Column, SqlValue>): void {
    if (!state.row) return;
    const row = this.#rows.get(state) ?? this.#rows.set(state, [...state.row]).get(state)!;
    for (const [column, value] of values) row[column.index] = value;
  }

  /** Reads the entities' foreign keys. Until the commit ends, nobody else can change them or begin to refer to them. */
  async lock(states: Iterable<EntityState>): Promise<void> {
    const byTable = new Map<string, EntityState[]>();
    for (const state of states) {
      if (!state.row || this.#rows.has(state)) continue;
      this.#rows.set(state, [...state.row]);
      for (const table of state.model.tables) (byTable.get(table) ?? byTable.set(table, []).get(table)!).push(state);
    }
    for (const [table, rows] of byTable) for (const batch of inBatches(rows)) await this.#lockIn(table, batch);
  }

  /**
   * The links of the relation that lead to the members, which are locked. Of those from owners that `isOutsider` calls
   * so, one for each member tells enough, and a popular member may have millions.
   */
  async leadingTo(
    relation: Relation,
    members: readonly EntityState[],
    isOutsider: (pair: Pair) => boolean,
  ): Promise<Pair[]> {
    const { storage } = relation;
    if (storage.kind === 'inverseColumn') {
      const pairs = members.map((member) => [this.keyOf(member, storage.owning), member.identifier]);
      return pairs.filter((pair) => pair[0] !== undefined) as unknown as Pair[];
    }
    const found: Pair[][] = [];
    for (let open of inBatches(members.map((member) => member.identifier))) {
      for (let limit = FIRST_PAGE_SIZE; open.length > 0;) {
        const pairs = await this.#select(relation, open, limit);
        const settled = new Set(pairs.length < limit ? open : pairs.filter(isOutsider).map(([, member]) => member));
        found.push(pairs.filter(([, member]) => settled.has(member)));
        open = open.filter((member) => !settled.has(member));
        if (settled.size === 0) limit *= 4;
      }
    }
    return found.flat();
  }

  async #lockIn(table: string, states: readonly EntityState[]): Promise<void> {
    const relations = new Set(states.flatMap(({ model }) => model.relations));
    const keys = [...relations].flatMap(({ storage }) => (storage.kind === 'column' ? [storage.column] : []));
    const columns = [identifierColumnOf(states[0]!.model), ...keys.filter((column) => column.table === table)];
    const names = columns.map((column) => this.database.quote(column.name));
    const builder = new StatementBuilder(this.database);
    const list = builder.bindList(states.map((state) => state.identifier));
    // An embedded engine has one writer at a time. Elsewhere, locking in one order avoids deadlocks.
    const lock = this.database.dialect.isEmbedded ? '' : ` ORDER BY ${names[0]} FOR UPDATE`;
    const { sql, parameters } = builder.finish(
      `SELECT ${names.join(', ')} FROM ${this.database.quote(table)} WHERE ${names[0]} IN ${list}${lock}`,
    );
    const found = new Map((await this.database.run('arrays', sql, parameters)).map((row) => [row[0], row]));
    for (const state of states) {
      const [row, values] = [this.#rows.get(state)!, found.get(state.identifier)];
      if (values) for (const [index, column] of columns.entries()) row[column.index] = values[index];
    }
  }

  async #select({ storage, owner }: Relation, members: readonly string[], limit: number): Promise<Pair[]> {
    const quote = (name: string): string => this.database.quote(name);
    const [table, ownerColumn, memberColumn] =
      storage.kind === 'joinTable'
        ? [storage.table, storage.ownerColumn, storage.targetColumn]
        : [storage.column.table, identifierColumnOf(owner).name, storage.column.name];
    const builder = new StatementBuilder(this.database);
    const conditions = [`${quote(memberColumn)} IN ${builder.bindList(members)}`];
    const { discriminator } = owner.hierarchy;
    // A sibling class may use the column for a relation of its own.
    if (owner.parent && discriminator?.table === table && owner.concreteModels.length > 0) {
      const classes = owner.concreteModels.map((model) => model.discriminatorValue);
      conditions.push(`${quote(discriminator.name)} IN ${builder.bindList(classes)}`);
    }
    const source = `${quote(table)} WHERE ${conditions.join(' AND ')}`;
    const { sql, parameters } = builder.finish(
      `SELECT ${quote(ownerColumn)}, ${quote(memberColumn)} FROM ${source} LIMIT ${limit}`,
    );
    return (await this.database.run('arrays', sql, parameters)) as unknown as Pair[];
  }
}
