import type { Dialect } from '../dialects/dialect.ts';
import type { Row, Runner } from '../driver.ts';
import { actualSchema } from '../schema/actual-schema.ts';
import type { LinkMove } from '../schema/link-moves.ts';
import { sha1 } from '../schema/names.ts';
import { withDefinition } from '../schema/table-text.ts';
import { named, withoutColumns, type Table } from '../schema/table.ts';
import { formOf } from './statement-forms.ts';

const LEDGER: Table = {
  name: 'millrace_migration',
  columns: [
    { name: 'entry', type: 'VARCHAR(190)', nullable: false },
    { name: 'recordedat', type: 'VARCHAR(30)', nullable: false },
  ],
  primaryKey: ['entry'],
  indexes: [],
  foreignKeys: [],
};

const VERSION = /^\d+$/;

/** How the record names what Development has added. */
export const addition = {
  table: (name: string) => `table ${name}`,
  column: (table: string, name: string) => `column ${table}.${name}`,
  constraint: (name: string) => `constraint ${name}`,
  /** Links that have moved into a join table or a column are there, whatever their former place is called by now. */
  links: (table: string, column = '') => `links ${table}.${column}`,
  statement: (sql: string) => `statement ${sha1(sql.replace(/\s+/g, ' '))}`,
};

export function entryOfMove({ into, joinTable, backReference: { table, owner } }: LinkMove): string {
  return into === 'joinTable' ? addition.links(joinTable.table) : addition.links(table, owner);
}

/**
 * The database's tables and its record of how they came about: the versions that were migrated, and what Development
 * added by itself. Those additions still belong in a migration, which then finds them done on this database alone.
 */
export class MigrationHistory {
  readonly #entries = new Map<string, string>();
  readonly #execute: (sql: string) => Promise<void>;
  #tables: Table[] | undefined;
  #hasLedger = false;

  private constructor(
    readonly dialect: Dialect,
    private readonly runner: Runner,
  ) {
    this.#execute = dialect.ddl.executorOn(runner, (index) => this.has(addition.constraint(index)));
  }

  static async read(dialect: Dialect, runner: Runner): Promise<MigrationHistory> {
    const history = new MigrationHistory(dialect, runner);
    history.#hasLedger = (await history.query(dialect.catalog.tables)).some(([name]) => String(name) === LEDGER.name);
    const rows = history.#hasLedger ? await history.query(`SELECT entry, recordedat FROM ${LEDGER.name}`) : [];
    for (const [entry, time] of rows as [string, string][]) history.#entries.set(entry, time);
    return history;
  }

  /** When each version was migrated, the first one first. */
  get versions(): Map<string, Date> {
    const versions = [...this.#entries].filter(([entry]) => VERSION.test(entry));
    versions.sort(([one, oneTime], [other, otherTime]) => (oneTime + one < otherTime + other ? -1 : 1));
    return new Map(versions.map(([version, time]) => [version, new Date(time)]));
  }

  get additions(): string[] {
    return [...this.#entries.keys()].filter((entry) => !VERSION.test(entry));
  }

  has(entry: string): boolean {
    return this.#entries.has(entry);
  }

  /** When it was recorded, as a text that sorts. Empty if it was not. */
  timeOf(entry: string): string {
    return this.#entries.get(entry) ?? '';
  }

  readonly hasMoved = (move: LinkMove): boolean => this.has(entryOfMove(move));

  /** As they are by now. */
  async tables(): Promise<Table[]> {
    this.#tables ??= (await actualSchema(this.dialect.catalog, this.runner)).filter(({ name }) => name !== LEDGER.name);
    return this.#tables;
  }

  /** With all that a change must keep, which takes a statement for each table. */
  async detailed(table: Table): Promise<Table> {
    const { catalog, syntax } = this.dialect;
    if (!catalog.definitionOf) return table;
    const [row] = await this.runner.run('objects', catalog.definitionOf(table.name), []);
    return withDefinition(syntax, table, String(Object.values(row!)[1]));
  }

  async table(name: string): Promise<Table | undefined> {
    const table = named(await this.tables(), name);
    return table && this.detailed(table);
  }

  /** The tables as they are where Development has added nothing. */
  withoutAdditions(tables: readonly Table[]): Table[] {
    const isMigrated = ({ name }: { name: string }): boolean => !this.has(addition.constraint(name));
    return tables
      .filter(({ name }) => !this.has(addition.table(name)))
      .map((table) => withoutColumns(table, (column) => this.has(addition.column(table.name, column))))
      .map((table) => ({
        ...table,
        indexes: table.indexes.filter(isMigrated),
        foreignKeys: table.foreignKeys.filter(isMigrated),
      }));
  }

  async query(sql: string): Promise<Row[]> {
    return this.runner.run('arrays', sql, []);
  }

  async execute(sql: string): Promise<void> {
    if (!/^(UPDATE|INSERT|DELETE)\b/.test(sql)) this.#tables = undefined;
    await this.#execute(sql);
  }

  /** Runs a statement that adds something, and notes that no migration did. */
  async executeAddition(sql: string): Promise<void> {
    await this.execute(sql);
    for (const entry of this.entriesFor(sql)) await this.record(entry);
  }

  /** What a statement adds, the thing itself first. */
  entriesFor(sql: string): string[] {
    const form = formOf(this.dialect.syntax, sql);
    if (form?.kind === 'createIndex') return [addition.constraint(form.index.name)];
    if (form?.kind === 'addKey') return [addition.constraint(form.name)];
    if (form?.kind === 'moveLinks') return [addition.links(form.table, form.column)];
    if (!form || !('declared' in form)) return [addition.statement(sql)];
    const columns = form.declared.columns.map(({ name }) => addition.column(form.table, name));
    return form.kind === 'createTable' ? [addition.table(form.table), ...columns] : columns;
  }

  async record(entry: string): Promise<void> {
    if (this.has(entry)) return;
    if (!this.#hasLedger) await this.#execute(this.dialect.ddl.createTable(LEDGER));
    this.#hasLedger = true;
    this.#entries.set(entry, new Date().toISOString());
    // An entry that is disregarded may still have its row.
    await this.runner.run('count', `DELETE FROM ${LEDGER.name} WHERE entry = ?`, [entry]);
    await this.runner.run('count', `INSERT INTO ${LEDGER.name} VALUES (?, ?)`, [entry, this.#entries.get(entry)!]);
  }

  async erase(entry: string): Promise<void> {
    if (this.#entries.delete(entry))
      await this.runner.run('count', `DELETE FROM ${LEDGER.name} WHERE entry = ?`, [entry]);
  }

  /** Passes over indexes that a later migration has made too. Older records still list those of a table's copy. */
  disregardMigratedIndexes(textOf: (version: string) => string): void {
    for (const entry of this.additions.filter((one) => one.startsWith(addition.constraint('')))) {
      const creation = `INDEX IF NOT EXISTS ${this.dialect.syntax.quote(entry.split(' ')[1]!)}`;
      const later = [...this.versions].filter(([, time]) => time > new Date(this.#entries.get(entry)!));
      if (later.some(([version]) => textOf(version).includes(creation))) this.#entries.delete(entry);
    }
  }

  async eraseVanished(): Promise<void> {
    if (this.additions.length === 0) return;
    const ifAdded = (place: string, links: string): string[] => (this.has(place) ? [place, links] : []);
    const present = new Set(
      (await this.tables()).flatMap(({ name, columns, indexes, foreignKeys }) => [
        ...ifAdded(addition.table(name), addition.links(name)),
        ...columns.flatMap((column) => ifAdded(addition.column(name, column.name), addition.links(name, column.name))),
        ...[...indexes, ...foreignKeys].map((constraint) => addition.constraint(constraint.name)),
      ]),
    );
    const gone = this.additions.filter((entry) => !present.has(entry));
    // What a statement has filled may be among them, so it has to run again.
    if (gone.every((entry) => entry.startsWith('statement '))) return;
    for (const entry of gone) await this.erase(entry);
  }
}
