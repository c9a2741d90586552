import { messageOf, MillraceError, problemsIn } from '../../../base/errors/index.ts';
import { writeFileAtomically } from '../../../base/files/index.ts';
import type { Database } from '../database.ts';
import { databaseError } from '../errors.ts';
import { extended, reconciled } from '../schema/reconciliation.ts';
import type { SchemaStatements, TableChange } from '../schema/schema-statements.ts';
import { named, withoutColumns, type Table } from '../schema/table.ts';
import {
  findMigrations,
  formatMigration,
  migrationPathOf,
  readMigration,
  type MigrationFile,
  type MigrationPackage,
  type MigrationStatement,
} from './migration-files.ts';
import { MigrationHistory } from './migration-history.ts';

export interface MigrationStatus extends Partial<MigrationFile> {
  readonly version: string;
  /** A `missing` migration has run, but no package has its file. */
  readonly state: 'migrated' | 'pending' | 'missing';
  readonly migratedAt: Date | undefined;
}

/** Compares and changes the schema. Every change happens under a lock that all processes share. */
export class Migrator {
  readonly #statements: SchemaStatements;

  constructor(
    private readonly database: Database,
    private readonly expected: readonly Table[],
    private readonly packages: readonly MigrationPackage[],
  ) {
    this.#statements = database.dialect.ddl;
  }

  /** The statements that would make the database as the entities need it. */
  async difference(): Promise<string[]> {
    return this.#statements.between(this.#changesTo((await this.#read()).tables, reconciled));
  }

  async status(): Promise<MigrationStatus[]> {
    const { versions } = await this.#read();
    const files = new Map(this.#files().map((file) => [file.version, file]));
    return [...new Set([...files.keys(), ...versions.keys()])].sort().map((version) => {
      const state = !files.has(version) ? 'missing' : versions.has(version) ? 'migrated' : 'pending';
      return { ...files.get(version), version, state, migratedAt: versions.get(version) };
    });
  }

  /** What is wrong with the migration files. It needs no database. */
  check(): MillraceError[] {
    const { dialect } = this.database;
    const misnamed: MillraceError[] = [];
    const files = findMigrations(this.packages, dialect, (problem) => void misnamed.push(problem));
    return [...misnamed, ...files.flatMap(({ file }) => problemsIn(() => readMigration(file, dialect)))];
  }

  /** Writes what the migrations so far lack into the package. Undefined if they lack nothing. */
  async generate(target: MigrationPackage, now = new Date()): Promise<MigrationFile | undefined> {
    const history = await this.#read();
    const files = this.#files();
    const pending = files.find(({ version }) => !history.versions.has(version));
    if (pending) {
      throw databaseError(
        'MIGRATION_INVALID',
        `The migration ${pending.version} has not run, so a new one would repeat it.`,
        {
          file: pending.file,
          hint: 'Migrate first, or delete the file.',
        },
      );
    }
    const changes = this.#changesTo(history.migratedTables, reconciled);
    const up = this.#statements.between(changes);
    if (up.length === 0) return undefined;
    const down = this.#statements.between(changes.map(({ from, to }) => ({ from: to, to: from })).reverse());
    const time = Number(now.toISOString().replace(/\D/g, '').slice(0, 14));
    const version = String(Math.max(time, Number(files.at(-1)?.version ?? 0) + 1));
    const file = migrationPathOf(target, this.database.dialect, version);
    writeFileAtomically(file, formatMigration(up, down));
    return { version, packageKey: target.key, file };
  }

  /** Runs the pending migrations, up to and including the version `to`. Returns those that this call ran. */
  async migrate({ to, onMigrated }: { to?: string; onMigrated?: (file: MigrationFile) => void } = {}): Promise<
    MigrationFile[]
  > {
    const { versions } = await this.#read();
    const files = this.#files();
    const wanted = files.slice(0, to === undefined ? undefined : files.indexOf(this.#file(to, files)) + 1);
    const pending = wanted.filter(({ version }) => !versions.has(version));
    const migrations = pending.map((file) => ({ file, ...readMigration(file.file, this.database.dialect) }));
    const migrated: MigrationFile[] = [];
    for (const { file, up } of migrations) {
      const hasRun = await this.#change(async (history) => {
        if (history.versions.has(file.version)) return false;
        await this.#run(file, up, (sql) => history.executeUnlessAdded(sql));
        await history.record(file.version);
        return true;
      });
      if (!hasRun) continue;
      migrated.push(file);
      onMigrated?.(file);
    }
    await this.#dropAbandonedColumns();
    return migrated;
  }

  /** Undoes the migrations that ran last. */
  async rollBack(steps = 1): Promise<MigrationFile[]> {
    const latest = [...(await this.#read()).versions.keys()].reverse().slice(0, Math.max(0, steps));
    const migrations = latest.map((version) => {
      const file = this.#file(version);
      const { down } = readMigration(file.file, this.database.dialect);
      if (down) return { file, down };
      throw databaseError('MIGRATION_INVALID', `The migration ${version} has no "-- migrate:down" section.`, file);
    });
    for (const { file, down } of migrations) {
      await this.#change(async (history) => {
        if (history.versions.has(file.version)) await this.#run(file, down, (sql) => history.execute(sql));
        await history.erase(file.version);
      });
    }
    return migrations.map(({ file }) => file);
  }

  /** Changes only the record, for a migration that was carried out or undone by hand. */
  async mark(version: string, state: 'migrated' | 'pending'): Promise<void> {
    if (state === 'migrated') this.#file(version);
    await this.#change((history) => (state === 'migrated' ? history.record(version) : history.erase(version)));
  }

  /** Adds the tables and columns that are missing, and returns the statements. An empty database is migrated first. */
  async addMissing(): Promise<string[]> {
    const additionsTo = ({ tables }: MigrationHistory): string[] =>
      this.#statements.between(this.#changesTo(tables, extended));
    const before = await this.#read();
    if (before.tables.length === 0 && this.#files().length > 0) await this.migrate();
    else if (additionsTo(before).length === 0) return [];
    return this.#change(async (history) => {
      const additions = additionsTo(history);
      for (const sql of additions) await history.executeAddition(sql);
      return additions;
    });
  }

  /** No migration knows a column that Development added for a field that is gone, and it would block every insert. */
  async #dropAbandonedColumns(): Promise<void> {
    const cleanUp = (history: MigrationHistory): TableChange[] =>
      this.#changesTo(history.tables, (actual, expected) =>
        withoutColumns(actual, (name) => {
          const column = named(actual.columns, name);
          const isBlocking = column?.nullable === false && !actual.primaryKey.includes(name);
          return isBlocking && history.isAddedColumn(actual.name, name) && !named(expected.columns, name);
        }),
      ).filter(({ from }) => from);
    if (this.#statements.between(cleanUp(await this.#read())).length === 0) return;
    await this.#change(async (history) => {
      for (const sql of this.#statements.between(cleanUp(history))) await history.execute(sql);
      await history.eraseVanishedColumns();
    });
  }

  /** Tables that no entity names are never part of a change. */
  #changesTo(actual: readonly Table[], merge: (actual: Table, expected: Table) => Table): TableChange[] {
    return this.expected.map((expected) => {
      const from = named(actual, expected.name);
      return { from, to: from ? merge(from, expected) : expected };
    });
  }

  async #run(
    { file, version }: MigrationFile,
    statements: readonly MigrationStatement[],
    execute: (sql: string) => Promise<void>,
  ): Promise<void> {
    for (const { sql, line } of statements) {
      try {
        await execute(sql);
      } catch (cause) {
        const reason = `The migration ${version} failed: ${messageOf((cause as Error).cause ?? cause)}`;
        const { supportsTransactionalDdl, title } = this.database.dialect;
        const hint = supportsTransactionalDdl
          ? 'Nothing of this migration remains.'
          : `${title} cannot undo changes to a schema, so those before this line remain.`;
        throw databaseError('MIGRATION_FAILED', reason, { file, line, hint, cause });
      }
    }
  }

  async #read(): Promise<MigrationHistory> {
    return MigrationHistory.read(this.database.dialect, await this.database.open());
  }

  async #change<T>(work: (history: MigrationHistory) => Promise<T>): Promise<T> {
    const driver = await this.database.open();
    return driver.changeSchema(async (runner) => work(await MigrationHistory.read(this.database.dialect, runner)));
  }

  #files(): MigrationFile[] {
    return findMigrations(this.packages, this.database.dialect);
  }

  #file(version: string, files = this.#files()): MigrationFile {
    const file = files.find((candidate) => candidate.version === version);
    if (file) return file;
    throw databaseError('MIGRATION_INVALID', `No package has the migration ${version}.`);
  }
}
