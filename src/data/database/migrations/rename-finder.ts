import { isSameType, kindOf } from '../schema/column-types.ts';
import { formerJoinTableOf } from '../schema/link-moves.ts';
import type { Rename } from '../schema/renames.ts';
import { isJoinTable, keyOn, named, type Table, type TableColumn } from '../schema/table.ts';
import { concernsAddition, latestFirst } from './development-additions.ts';
import { addition, type MigrationHistory } from './migration-history.ts';
import { endsWithWord, RenameRequests } from './rename-requests.ts';

export interface RenameOptions {
  /** Each is `old:new`. */
  readonly renames?: readonly string[] | undefined;
  /** Is asked about each likely rename that `renames` does not settle. Without it, none is taken for one. */
  readonly confirmRename?: (rename: Rename) => Promise<boolean> | boolean;
}

interface Candidate {
  readonly rename: Rename;
  /** The names that a request may give for what holds it. */
  readonly tables?: readonly string[];
  /** From 0, which is not worth a question, to `CERTAIN`, which follows from another rename. */
  readonly likelihood: number;
}

const CERTAIN = Infinity;
/** The order in which they run. Until its own turn, a table has its old name. */
const ORDER = ['class', 'column', 'table'];

/** Pairs what the entities have lost with what the migrations lack. */
export class RenameFinder {
  readonly #expected: readonly Table[];
  readonly #requests: RenameRequests;
  readonly #found: Rename[] = [];
  readonly #likely: Rename[] = [];

  constructor(
    private readonly history: MigrationHistory,
    private readonly actual: readonly Table[],
    expected: readonly Table[],
    private readonly options: RenameOptions,
  ) {
    this.#requests = new RenameRequests(options.renames ?? []);
    const migrated = history.withoutAdditions(actual);
    const isNew = (table: Table, { name }: TableColumn): boolean =>
      !named(named(migrated, table.name)?.columns ?? [], name);
    const formerJoinTables = expected.flatMap((table) =>
      table.columns.filter((column) => isNew(table, column)).flatMap((column) => formerJoinTableOf(table, column)),
    );
    this.#expected = [...expected, ...formerJoinTables];
  }

  async find(): Promise<Rename[]> {
    await this.#choose(this.#tableCandidates(false));
    await this.#choose(this.#tableCandidates(true));
    const pairs = this.actual.flatMap((table) => {
      const wanted = named(this.#expected, this.#newNameOf(table.name));
      return wanted ? [[table, wanted] as const] : [];
    });
    for (const [table, wanted] of pairs) await this.#choose(this.#columnCandidates(table, wanted));
    for (const [table, wanted] of pairs) await this.#choose(await this.#classCandidates(table, wanted));
    this.#requests.checkAllUsed(this.#likely);
    return this.#found
      .toSorted(latestFirst(this.history))
      .sort((one, other) => ORDER.indexOf(one.kind) - ORDER.indexOf(other.kind));
  }

  async #choose(candidates: readonly Candidate[]): Promise<void> {
    const chosen: Rename[] = [];
    const isOpen = (candidate: Candidate): boolean => !chosen.some((other) => this.#competes(candidate, other));
    const ranked = candidates.toSorted((one, other) => other.likelihood - one.likelihood || 0);
    for (const candidate of ranked) {
      const { rename, tables = [] } = candidate;
      if (isOpen(candidate) && this.#requests.includes(rename, tables)) chosen.push(rename);
    }
    for (const candidate of ranked) {
      const { rename, likelihood } = candidate;
      if (likelihood === 0 || !isOpen(candidate)) continue;
      if (likelihood === CERTAIN || (await this.options.confirmRename?.(rename))) chosen.push(rename);
      else this.#likely.push(rename);
    }
    this.#found.push(...chosen);
  }

  /** Values that Development has kept under names in between may join those of the first name. */
  #competes({ rename, likelihood }: Candidate, chosen: Rename): boolean {
    if (rename.from === chosen.from) return true;
    if (rename.to !== chosen.to) return false;
    // A request names the collections of all classes that have such a field.
    const linksOtherTables = likelihood === 0 && rename.to.endsWith('_join');
    return linksOtherTables || ![rename, chosen].some((one) => concernsAddition(this.history, one));
  }

  #tableCandidates(joinTables: boolean): Candidate[] {
    const isOfKind = (table: Table): boolean => table.primaryKey.length > 0 && isJoinTable(table) === joinTables;
    const isNew = ({ name }: Table): boolean => !named(this.actual, name) || this.history.has(addition.table(name));
    const gone = this.actual.filter((table) => isOfKind(table) && !named(this.#expected, table.name));
    return gone.flatMap((table) =>
      this.#expected
        .filter((wanted) => isOfKind(wanted) && isNew(wanted))
        .map((wanted) => ({
          rename: { kind: 'table', from: table.name, to: wanted.name },
          tables: joinTables ? [...targetsOf(table), ...targetsOf(wanted)] : [],
          likelihood: joinTables ? this.#joinTableLikelihood(table, wanted) : likenessOf(table, wanted),
        })),
    );
  }

  #joinTableLikelihood(table: Table, wanted: Table): number {
    const targets = targetsOf(table).map((name) => this.#newNameOf(name));
    if (targets.toSorted().join() !== targetsOf(wanted).toSorted().join()) return 0;
    const fieldOf = ({ name }: Table): string | undefined => /_([^_]+)_join$/.exec(name)?.[1];
    const hasRenamedOwner = targets[0] !== targetsOf(table)[0] && targets[0] === targetsOf(wanted)[0];
    return hasRenamedOwner && fieldOf(table) && fieldOf(table) === fieldOf(wanted) ? CERTAIN : 1;
  }

  #columnCandidates(table: Table, wanted: Table): Candidate[] {
    const isAdded = (name: string): boolean => this.history.has(addition.column(table.name, name));
    const fresh = wanted.columns.filter(({ name }) => !named(table.columns, name) || isAdded(name));
    return table.columns
      .filter(({ name }) => !named(wanted.columns, name))
      .flatMap((column) =>
        fresh.map((other) => ({
          rename: { kind: 'column', table: table.name, from: column.name, to: other.name },
          tables: [table.name, wanted.name],
          likelihood: this.#columnLikelihood(table, column, wanted, other),
        })),
      );
  }

  #columnLikelihood(table: Table, column: TableColumn, wanted: Table, other: TableColumn): number {
    const target = keyOn(table, column.name)?.targetTable;
    const [place, newPlace] = [table.primaryKey.indexOf(column.name), wanted.primaryKey.indexOf(other.name)];
    if ((target && this.#newNameOf(target)) !== keyOn(wanted, other.name)?.targetTable) return 0;
    if (place < 0 !== newPlace < 0 || kindOf(column.type) !== kindOf(other.type)) return 0;
    if (isJoinTable(wanted)) return new Set(targetsOf(wanted)).size === 2 || place === newPlace ? CERTAIN : 0;
    // The column of a first or last subclass takes no field's place.
    const discriminator = wanted.discriminator?.column;
    if (column.name === discriminator || (other.name === discriminator && column.name !== 'dtype')) return 0;
    const existing = named(table.columns, other.name);
    const cameWithTable = existing && !existing.nullable && existing.default === undefined;
    if (existing && (cameWithTable || table.columns.indexOf(existing) < table.columns.indexOf(column))) return 0;
    const isAlike = other.name.includes(column.name) || column.name.includes(other.name);
    const isNeighbour = table.columns.indexOf(column) === wanted.columns.indexOf(other);
    const signs = [isSameType(column.type, other.type), isAlike, column.nullable === other.nullable, isNeighbour];
    return 1 + signs.filter(Boolean).length;
  }

  /** A class that is renamed changes no table of a hierarchy, but what its rows call it. */
  async #classCandidates(table: Table, { discriminator }: Table): Promise<Candidate[]> {
    const { column = '', values = [] } = discriminator ?? {};
    if (!named(table.columns, column)) return [];
    const { quote } = this.history.dialect.syntax;
    const stored = (await this.history.query(`SELECT DISTINCT ${quote(column)} FROM ${quote(table.name)}`))
      .flat()
      .map(String);
    const candidate = (from: string, to: string, likelihood: number): Candidate[] =>
      values.includes(to) && !values.includes(from) && from !== ''
        ? [{ rename: { kind: 'class', table: table.name, column, from, to }, likelihood }]
        : [];
    // Flow derives both names from the class's, and other databases may have rows of a class of which this has none.
    const valueOf = (name: string): string => name.replace('domain_model_', '');
    const tables = this.#found.filter(({ kind }) => kind === 'table');
    const requested = this.#requests.unused.flatMap(({ from, to }) =>
      values
        .filter((value) => endsWithWord(value, to))
        .map((value) => [value.slice(0, -to.length) + from, value] as const),
    );
    return [
      ...tables.flatMap(({ from, to }) => candidate(valueOf(from), valueOf(to), CERTAIN)),
      ...stored.flatMap((from) => values.flatMap((to) => candidate(from, to, stored.includes(to) ? 0 : 1))),
      ...requested.flatMap(([from, to]) => candidate(from, to, 0)),
    ];
  }

  #newNameOf(table: string): string {
    return this.#found.find(({ kind, from }) => kind === 'table' && from === table)?.to ?? table;
  }
}

function targetsOf(joinTable: Table): string[] {
  return joinTable.primaryKey.map((column) => keyOn(joinTable, column)?.targetTable ?? '');
}

/** The share of the columns that have a counterpart, where one of the same type under another name counts half. */
function likenessOf(table: Table, wanted: Table): number {
  if (table.primaryKey.join() !== wanted.primaryKey.join()) return 0;
  const typesOnlyIn = ({ columns }: Table, other: Table): string[] =>
    columns.flatMap(({ name, type }) => (named(other.columns, name) ? [] : type)).sort();
  const [gone, fresh] = [typesOnlyIn(table, wanted), typesOnlyIn(wanted, table)];
  const fields = table.columns.length - table.primaryKey.length;
  const shared = fields - gone.length;
  if (shared === 0) return gone.join() === fresh.join() ? 0.5 : 0;
  const likeness = (shared + gone.filter((type) => fresh.includes(type)).length / 2) / fields;
  return likeness < 0.5 ? 0 : likeness;
}
