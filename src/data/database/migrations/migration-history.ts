import type { Dialect } from '../dialects/dialect.ts';
import type { Runner } from '../driver.ts';
import { runObserved } from '../query-events.ts';
import { actualSchema } from '../schema/actual-schema.ts';
import { named, withoutColumns, type Table } from '../schema/table.ts';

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

const NAME = '[`"]?(\\w+)[`"]?';
const CREATE_TABLE = new RegExp(`^CREATE TABLE ${NAME} \\(`, 'i');
const ADD_COLUMN = new RegExp(`^ALTER TABLE ${NAME} ADD COLUMN ${NAME} `, 'i');
const ADD_INDEX_OR_KEY = new RegExp(
  `^(?:CREATE (?:UNIQUE )?INDEX|ALTER TABLE \\S+ ADD CONSTRAINT) ${NAME} (?:ON|FOREIGN) `,
  'i',
);

/**
 * The database's tables and its record of how they came about: the versions that were migrated, and what Development
 * added by itself. Those additions still belong in a migration, which then finds them done on this database alone.
 */
export class MigrationHistory {
  private constructor(
    private readonly dialect: Dialect,
    private readonly runner: Runner,
    readonly tables: readonly Table[],
    private readonly entries: Map<string, string>,
    private exists: boolean,
  ) {}

  static async read(dialect: Dialect, runner: Runner): Promise<MigrationHistory> {
    const tables = await actualSchema(dialect.catalog, runner);
    const exists = named(tables, LEDGER.name) !== undefined;
    const rows = exists ? await runner.run('arrays', `SELECT entry, recordedat FROM ${LEDGER.name}`, []) : [];
    return new MigrationHistory(dialect, runner, tables, new Map(rows as [string, string][]), exists);
  }

  /** When each version was migrated, the first one first. */
  get versions(): Map<string, Date> {
    const versions = [...this.entries].filter(([entry]) => /^\d+$/.test(entry));
    versions.sort(([one, oneTime], [other, otherTime]) => (oneTime + one < otherTime + other ? -1 : 1));
    return new Map(versions.map(([version, time]) => [version, new Date(time)]));
  }

  /** The tables as they are where Development has added nothing. */
  get migratedTables(): Table[] {
    return this.tables
      .filter(({ name }) => !this.entries.has(`table ${name}`))
      .map((table) => withoutColumns(table, (column) => this.isAddedColumn(table.name, column)));
  }

  isAddedColumn(table: string, column: string): boolean {
    return this.entries.has(`column ${table}.${column}`);
  }

  async execute(sql: string): Promise<void> {
    await runObserved(this.runner, 'script', sql, []);
  }

  /** Runs a statement that adds something, and notes that no migration did. */
  async executeAddition(sql: string): Promise<void> {
    await this.execute(sql);
    for (const entry of entriesFor(sql)) await this.record(entry);
  }

  /** Runs a statement of a migration, unless Development has done the same before. */
  async executeUnlessAdded(sql: string): Promise<void> {
    const entries = entriesFor(sql);
    if (!this.entries.has(entries[0]!)) await this.execute(sql);
    for (const entry of entries) await this.erase(entry);
  }

  async record(entry: string): Promise<void> {
    if (this.entries.has(entry)) return;
    if (!this.exists) await this.execute(this.dialect.ddl.createTable(LEDGER));
    this.exists = true;
    this.entries.set(entry, new Date().toISOString());
    await this.runner.run('count', `INSERT INTO ${LEDGER.name} VALUES (?, ?)`, [entry, this.entries.get(entry)!]);
  }

  async eraseVanishedColumns(): Promise<void> {
    const tables = await actualSchema(this.dialect.catalog, this.runner);
    const present = new Set(tables.flatMap((table) => table.columns.map(({ name }) => `column ${table.name}.${name}`)));
    for (const entry of this.entries.keys())
      if (entry.startsWith('column ') && !present.has(entry)) await this.erase(entry);
  }

  async erase(entry: string): Promise<void> {
    if (this.entries.delete(entry))
      await this.runner.run('count', `DELETE FROM ${LEDGER.name} WHERE entry = ?`, [entry]);
  }
}

/** What a statement adds, the thing itself first. */
function entriesFor(sql: string): string[] {
  const table = CREATE_TABLE.exec(sql)?.[1];
  if (table)
    return [`table ${table}`, ...[...sql.matchAll(/^ +[`"](\w+)[`"]/gm)].map((one) => `column ${table}.${one[1]}`)];
  const column = ADD_COLUMN.exec(sql);
  if (column) return [`column ${column[1]}.${column[2]}`];
  const name = ADD_INDEX_OR_KEY.exec(sql)?.[1];
  return name ? [`constraint ${name}`] : [];
}
