// Runs the statements of a migration on a database to which Development may have added. Afterwards all that they
// declare is as it would be on any other database, and the rows and the other additions are still there.
import { kindOf } from '../schema/column-types.ts';
import { DRAFT_SUFFIX } from '../schema/names.ts';
import { reconciledColumn } from '../schema/reconciliation.ts';
import { named, withoutColumns, type ForeignKey, type Index, type Table, type TableColumn } from '../schema/table.ts';
import { mergeColumn, mergeTable, type IsRetyped } from './added-merges.ts';
import { applyChange, dropAddedConstraints, dropAddedKeysTo } from './added-parts.ts';
import { addition, type MigrationHistory } from './migration-history.ts';
import { formOf, type StatementForm } from './statement-forms.ts';

const EMPTY_TEXT = /'(\[\])?'/;

export class StatementRunner {
  constructor(
    private readonly history: MigrationHistory,
    private readonly expected: readonly Table[],
    private readonly isRetyped: IsRetyped,
  ) {}

  async run(sql: string): Promise<void> {
    const { history } = this;
    if (history.additions.length === 0) return history.execute(sql);
    const form = formOf(history.dialect.syntax, sql);
    const entries = history.entriesFor(sql);
    const isAdded = history.has(entries[0]!);
    const isDone = form ? await this.#prepare(form, isAdded) : isAdded;
    if (!isDone) await history.execute(sql);
    for (const entry of entries) await history.erase(entry);
    if (form) await this.#followRename(form);
  }

  /** Makes way for the statement, and tells whether nothing is left for it to do. */
  async #prepare(form: StatementForm, isAdded: boolean): Promise<boolean> {
    const { history } = this;
    if (form.kind === 'renameColumn' && form.from !== form.to && history.has(addition.column(form.table, form.to))) {
      await mergeColumn(history, form, this.isRetyped, this.#subclassFillerOf(form.table, form.to));
    } else if (form.kind === 'renameTable' && history.has(addition.table(form.to))) {
      if (!form.table.endsWith(DRAFT_SUFFIX)) await mergeTable(history, form.table, form.to, this.isRetyped);
    }
    if (form.kind === 'moveLinks') return isAdded;
    const table = isAdded || form.kind.startsWith('drop') ? await history.table(form.table) : undefined;
    if (!table) return false;
    if ('declared' in form) return this.#adoptColumns(table, this.#withFillers(form.declared));
    if (form.kind === 'createIndex') return this.#adoptIndex(table, form.index);
    if (form.kind === 'dropColumn') await dropAddedConstraints(history, table, [form.name]);
    if (form.kind === 'dropTable') await this.#beforeDropping(table);
    if (form.kind === 'addKey') {
      const foreignKeys = table.foreignKeys.filter(({ name }) => name !== form.name);
      await applyChange(history, { from: table, to: { ...table, foreignKeys } });
    }
    return false;
  }

  #subclassFillerOf(table: string, column: string): string | undefined {
    // The table may be about to get another name too.
    const candidates = this.expected.filter(({ name }) => name === table || !named(this.expected, table));
    const hierarchies = candidates.filter(({ columns, discriminator }) => named(columns, discriminator?.column ?? ''));
    return hierarchies.map(({ columns }) => named(columns, column)).find(Boolean)?.filler;
  }

  /** A CREATE TABLE does not say what old rows get, since it expects none. */
  #withFillers(declared: Table): Table {
    const wanted = named(this.expected, declared.name);
    const columns = declared.columns.map((column) => {
      const { filler, requiredFor } =
        wanted?.columns.find(({ name, type }) => name === column.name && type === column.type) ?? {};
      return { ...column, filler: column.default ?? filler, requiredFor };
    });
    return { ...declared, columns, discriminator: wanted?.discriminator };
  }

  /** The entities may have changed since Development added the table or column. */
  async #adoptColumns(table: Table, declared: Table): Promise<boolean> {
    const { history } = this;
    const isWhole = declared.primaryKey.length > 0;
    if (!isWhole && !declared.columns.some(({ name }) => named(table.columns, name))) return false;
    if (isWhole && declared.primaryKey.toSorted().join() !== table.primaryKey.toSorted().join()) {
      return this.#dropIfEmpty(table, declared);
    }
    const adopted = (column: TableColumn): TableColumn =>
      reconciledColumn(column, named(declared.columns, column.name) ?? column);
    const isDeclared = (key: ForeignKey, { foreignKeys }: Table): boolean =>
      foreignKeys.some(
        (one) => one.column === key.column && one.targetTable === key.targetTable && one.onDelete === key.onDelete,
      );
    const columns = [
      ...table.columns.map(adopted),
      ...declared.columns.filter(({ name }) => !named(table.columns, name)),
    ];
    // A key that the record lists has a statement of its own, which adds it again.
    const keptKeys = table.foreignKeys.filter(
      (key) =>
        !named(declared.columns, key.column) ||
        isDeclared(key, declared) ||
        (history.has(addition.constraint(key.name)) && table.columns.includes(named(columns, key.column)!)),
    );
    const foreignKeys = [...keptKeys, ...declared.foreignKeys.filter((key) => !isDeclared(key, table))];
    await applyChange(history, {
      from: table,
      to: { ...table, columns, foreignKeys, discriminator: declared.discriminator },
    });
    for (const column of declared.columns) await this.#refill(table, column);
    return true;
  }

  /** Old rows get what the migration gives them, in the place of an empty value that Development gave them. */
  async #refill(table: Table, { name, type, filler }: TableColumn): Promise<void> {
    const { quote, castToText } = this.history.dialect.syntax;
    const previous = EMPTY_TEXT.exec(named(table.columns, name)?.default ?? '')?.[0];
    if (!filler || !previous || filler.includes(previous) || kindOf(type) !== 'text') return;
    const isFiller = `${castToText(quote(name))} = ${previous}`;
    await this.history.execute(`UPDATE ${quote(table.name)} SET ${quote(name)} = ${filler} WHERE ${isFiller}`);
  }

  async #dropIfEmpty(table: Table, declared: Table): Promise<false> {
    const { history } = this;
    if ((await history.query(`SELECT 1 FROM ${history.dialect.syntax.quote(table.name)} LIMIT 1`)).length > 0) {
      const keys = `(${table.primaryKey.join(', ')}), not (${declared.primaryKey.join(', ')})`;
      throw new Error(`Development has added ${table.name} with the primary key ${keys}, and it has rows.`);
    }
    await dropAddedKeysTo(history, table.name);
    await applyChange(history, { from: (await history.table(table.name))!, to: undefined });
    return false;
  }

  async #adoptIndex(table: Table, declared: Index): Promise<boolean> {
    const index = named(table.indexes, declared.name);
    if (index?.unique === declared.unique && index.columns.join() === declared.columns.join()) return true;
    if (index) await dropAddedConstraints(this.history, table, index.columns);
    return false;
  }

  /** If a copy is about to take the table's place, the added columns that it lacks go into it. */
  async #beforeDropping(table: Table): Promise<void> {
    const { history } = this;
    const { quote } = history.dialect.syntax;
    const draft = await history.table(table.name + DRAFT_SUFFIX);
    if (!draft) return dropAddedKeysTo(history, table.name);
    const isCarried = (name: string): boolean =>
      history.has(addition.column(table.name, name)) && !named(draft.columns, name);
    const carried = withoutColumns(table, (name) => !isCarried(name));
    const columns = [...draft.columns, ...carried.columns];
    await applyChange(history, {
      from: draft,
      to: { ...draft, columns, foreignKeys: [...draft.foreignKeys, ...carried.foreignKeys] },
    });
    const sameRow = table.primaryKey.map((name) => `old.${quote(name)} = ${quote(draft.name)}.${quote(name)}`);
    for (const { name } of carried.columns) {
      const value = `SELECT ${quote(name)} FROM ${quote(table.name)} old WHERE ${sameRow.join(' AND ')}`;
      await history.execute(`UPDATE ${quote(draft.name)} SET ${quote(name)} = (${value})`);
    }
  }

  async #followRename(form: StatementForm): Promise<void> {
    const { history } = this;
    const move = async (from: string, to: string): Promise<void> => {
      if (!history.has(from)) return;
      await history.erase(from);
      await history.record(to);
    };
    if (form.kind === 'renameTable') await move(addition.table(form.table), addition.table(form.to));
    for (const entryOf of [addition.column, addition.links]) {
      if (form.kind === 'renameColumn') await move(entryOf(form.table, form.from), entryOf(form.table, form.to));
      if (form.kind !== 'renameTable') continue;
      const prefix = entryOf(form.table, '');
      for (const entry of history.additions.filter((one) => one.startsWith(prefix))) {
        await move(entry, entryOf(form.to, entry.slice(prefix.length)));
      }
    }
  }
}
