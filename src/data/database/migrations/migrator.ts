import { messageOf, MillraceError, problemsIn } from '../../../base/errors/index.ts';
import { readTextFile, writeFileAtomically } from '../../../base/files/index.ts';
import type { Database } from '../database.ts';
import type { Runner } from '../driver.ts';
import { databaseError } from '../errors.ts';
import { lossesIn } from '../schema/data-loss.ts';
import type { Rename } from '../schema/renames.ts';
import { onlyIn } from '../schema/schema-statements.ts';
import { named, type Table, type TableColumn } from '../schema/table.ts';
import { finishMoves, movesFromAdditions, movesIntoMigratedColumns } from './added-links.ts';
import { applyChange } from './added-parts.ts';
import { addMissing, cleanUps, concernsAddition, missingAdditions, renameAdditions } from './development-additions.ts';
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
import { planMigration, withSampledFillers } from './migration-plan.ts';
import { RenameFinder, type RenameOptions } from './rename-finder.ts';
import { StatementRunner } from './statement-runner.ts';
import { unreadableValues } from './unreadable-values.ts';

export interface MigrationStatus extends Partial<MigrationFile> {
  readonly version: string;
  /** A `missing` migration has run, but no package has its file. */
  readonly state: 'migrated' | 'pending' | 'missing';
  readonly migratedAt: Date | undefined;
}

/** A migration with what it drops or narrows, in the direction at hand. */
export interface MigrationWithLosses extends MigrationFile {
  readonly losses: readonly string[];
}

export interface GenerateOptions extends RenameOptions {
  /** Is told of each rename that no migration needs, because only Development has made what is renamed. */
  readonly onRenamedHere?: (rename: Rename) => void;
  readonly now?: Date;
}

export interface MigrateOptions {
  /** The last version to run. */
  readonly to?: string | undefined;
  readonly onMigrated?: (migration: MigrationWithLosses) => void;
  /** Is told of values that go with a column that Development added for a field that is gone. */
  readonly onLoss?: (loss: string) => void;
}

/** Compares and changes the schema. Every change happens under a lock that all processes share. */
export class Migrator {
  constructor(
    private readonly database: Database,
    private readonly expected: readonly Table[],
    private readonly packages: readonly MigrationPackage[],
  ) {}

  /** The statements that would make the database as the entities need it. */
  async difference(): Promise<readonly string[]> {
    const history = await this.#read();
    return planMigration(history, await this.#detailedTables(history), this.expected).up;
  }

  /** What no statement of `difference` would mend. */
  async unreadableValues(): Promise<string[]> {
    return unreadableValues(await this.#read(), this.expected);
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
  async generate(target: MigrationPackage, options: GenerateOptions = {}): Promise<MigrationWithLosses | undefined> {
    let history = await this.#read();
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
    let tables = await this.#detailedTables(history);
    const renames = await new RenameFinder(history, tables, this.expected, options).find();
    const local = renames.filter((rename) => concernsAddition(history, rename));
    if (local.length > 0 || (await movesFromAdditions(history, this.expected)).length > 0) {
      await this.#change((locked) => renameAdditions(locked, this.expected, local));
      for (const rename of local) options.onRenamedHere?.(rename);
      history = await this.#read();
      tables = await this.#detailedTables(history);
    }
    const migrated: Table[] = [];
    for (const table of history.withoutAdditions(tables)) {
      const isAffected = named(this.expected, table.name) ?? renames.some(({ from }) => from === table.name);
      migrated.push(isAffected ? await withSampledFillers(history, table, named(this.expected, table.name)) : table);
    }
    const { up, down } = planMigration(history, migrated, this.expected, onlyIn(renames, local));
    if (up.length === 0) return undefined;
    const time = Number((options.now ?? new Date()).toISOString().replace(/\D/g, '').slice(0, 14));
    const version = String(Math.max(time, Number(files.at(-1)?.version ?? 0) + 1));
    const file = migrationPathOf(target, this.database.dialect, version);
    writeFileAtomically(file, formatMigration(up, down));
    return { version, packageKey: target.key, file, losses: up.flatMap((sql, place) => lossesIn(sql, up[place - 1])) };
  }

  /** Runs the pending migrations, up to and including the version `to`. Returns those that this call ran. */
  async migrate({ to, onMigrated, onLoss }: MigrateOptions = {}): Promise<MigrationFile[]> {
    const { versions } = await this.#read();
    const files = this.#files();
    const wanted = files.slice(0, to === undefined ? undefined : files.indexOf(this.#file(to, files)) + 1);
    const pending = wanted.filter(({ version }) => !versions.has(version));
    const migrations = pending.map((file) => ({ file, ...readMigration(file.file, this.database.dialect) }));
    const migrated: MigrationFile[] = [];
    for (const { file, up } of migrations) {
      const hasRun = await this.#change(async (history) => {
        if (history.versions.has(file.version)) return false;
        await this.#run(file, up, history);
        await history.record(file.version);
        return true;
      });
      if (!hasRun) continue;
      migrated.push(file);
      onMigrated?.(withLosses(file, up));
    }
    if (wanted.length === files.length) await this.#cleanUp(onLoss);
    return migrated;
  }

  /** Undoes the migrations that ran last. */
  async rollBack(steps = 1): Promise<MigrationWithLosses[]> {
    const latest = [...(await this.#read()).versions.keys()].reverse().slice(0, Math.max(0, steps));
    const migrations = latest.map((version) => {
      const file = this.#file(version);
      const { down } = readMigration(file.file, this.database.dialect);
      if (down) return { file, down };
      throw databaseError('MIGRATION_INVALID', `The migration ${version} has no "-- migrate:down" section.`, file);
    });
    for (const { file, down } of migrations) {
      await this.#change(async (history) => {
        if (history.versions.has(file.version)) await this.#run(file, down, history);
        await history.erase(file.version);
      });
    }
    return migrations.map(({ file, down }) => withLosses(file, down));
  }

  /** Changes only the record, for a migration that was carried out or undone by hand. */
  async mark(version: string, state: 'migrated' | 'pending'): Promise<void> {
    if (state === 'pending') return this.#change((history) => history.erase(version));
    const { file } = this.#file(version);
    await this.#change(async (history) => {
      // From now on a migration stands for what Development has added of it.
      const { up = [] } = history.additions.length > 0 ? readMigration(file, this.database.dialect) : {};
      for (const entry of up.flatMap(({ sql }) => history.entriesFor(sql))) await history.erase(entry);
      await history.record(version);
    });
  }

  /** Adds the tables and columns that are missing, and returns the statements. An empty database is migrated first. */
  async addMissing(): Promise<string[]> {
    const before = await this.#read();
    const isEmpty = (await before.tables()).length === 0 && before.versions.size === 0;
    if (isEmpty && this.#files().length > 0) await this.migrate();
    else if ((await missingAdditions(before, this.expected)).length === 0) return [];
    return this.#change((history) => addMissing(history, this.expected));
  }

  async #cleanUp(onLoss: MigrateOptions['onLoss']): Promise<void> {
    const before = await this.#read();
    const work = [await movesIntoMigratedColumns(before, this.expected), await cleanUps(before, this.expected)];
    if (work.flat().length === 0) return;
    const losses = await this.#change(async (history) => {
      await finishMoves(history, await movesIntoMigratedColumns(history, this.expected));
      const changes = await cleanUps(history, this.expected);
      for (const change of changes) await applyChange(history, change);
      await history.eraseVanished();
      return changes.flatMap((change) => change.losses);
    });
    for (const loss of losses) onLoss?.(loss);
  }

  async #detailedTables(history: MigrationHistory): Promise<Table[]> {
    const tables: Table[] = [];
    // A view has no primary key, and no definition of a table.
    for (const table of await history.tables())
      tables.push(table.primaryKey.length > 0 ? await history.detailed(table) : table);
    return tables;
  }

  async #run(
    { file, version }: MigrationFile,
    statements: readonly MigrationStatement[],
    history: MigrationHistory,
  ): Promise<void> {
    const isRetyped = ({ name, type }: TableColumn): boolean =>
      statements.some(({ sql }) => sql.split('\n').some((line) => line.includes(name) && line.includes(` ${type}`)));
    const runner = new StatementRunner(history, this.expected, isRetyped);
    for (const { sql, line } of statements) {
      try {
        await runner.run(sql);
      } catch (cause) {
        const reason = `The migration ${version} failed: ${messageOf((cause as Error).cause ?? cause)}`;
        const { supportsTransactionalDdl, title } = this.database.dialect;
        const hint = supportsTransactionalDdl
          ? 'Nothing of this migration remains.'
          : `${title} cannot undo changes to a schema, so those before this line remain.`;
        throw databaseError('MIGRATION_FAILED', reason, { file, line, hint, cause });
      }
    }
    await history.eraseVanished();
  }

  async #read(): Promise<MigrationHistory> {
    return this.#historyOn(await this.database.open());
  }

  async #change<T>(work: (history: MigrationHistory) => Promise<T>): Promise<T> {
    const driver = await this.database.open();
    return driver.changeSchema(async (runner) => work(await this.#historyOn(runner)));
  }

  async #historyOn(runner: Runner): Promise<MigrationHistory> {
    const history = await MigrationHistory.read(this.database.dialect, runner);
    history.disregardMigratedIndexes((version) => {
      const migration = this.#files().find((file) => file.version === version);
      return migration ? readTextFile(migration.file) : '';
    });
    return history;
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

function withLosses(file: MigrationFile, statements: readonly MigrationStatement[]): MigrationWithLosses {
  return { ...file, losses: statements.flatMap(({ losses }) => losses) };
}
