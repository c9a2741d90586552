import { lowerAscii } from '../../../base/text/index.ts';
import { placeholders, type Database, type TableDefinition } from '../../../data/database/index.ts';
import { caselessSlugQuery } from './caseless-slugs.ts';

const TABLE = 'neos_flow_mvc_routing_objectpathmapping';
const TEXT = { type: 'string' } as const;
const IN_SCOPE = 'objecttype = ? AND uripattern = ?';

export const MAX_BATCH_SIZE = 1024;

export const slugTableDefinition: TableDefinition = {
  name: TABLE,
  columns: { objecttype: TEXT, uripattern: TEXT, pathsegment: TEXT, identifier: TEXT },
  primaryKey: ['objecttype', 'uripattern', 'pathsegment'],
  indexes: [{ columns: ['identifier', 'uripattern', 'pathsegment'] }],
};

export type Mapping = readonly [slug: string, identifier: string];

/** The rows of Flow's mapping table for one entity type and one pattern. */
export class SlugTable {
  constructor(
    readonly database: Database,
    private readonly objectType: string,
    private readonly uriPattern: string,
  ) {}

  /** The slugs by identifier. */
  async slugsOf(identifiers: readonly string[]): Promise<Map<string, string>> {
    const padded = paddedList(identifiers);
    return byIdentifier(await this.#select(this.#rowsOf(padded), padded));
  }

  /** All slugs by identifier, as far as one batch holds them. */
  async firstSlugs(): Promise<Map<string, string>> {
    return byIdentifier(await this.#select(`${TABLE} WHERE ${IN_SCOPE} LIMIT ${MAX_BATCH_SIZE}`, []));
  }

  async find(slug: string, ignoresCase: boolean): Promise<Mapping | undefined> {
    const rows = await this.#candidates(slug, ignoresCase);
    const exact = rows.find(([stored]) => stored === slug);
    if (exact || !ignoresCase) return exact;
    const lowered = lowerAscii(slug);
    return rows.find(([stored]) => lowerAscii(stored) === lowered);
  }

  /** False if the slug is taken. */
  insert([pathsegment, identifier]: Mapping): Promise<boolean> {
    const row = { objecttype: this.objectType, uripattern: this.uriPattern, pathsegment, identifier };
    return this.database.insertIfAbsent(TABLE, row);
  }

  async delete(identifiers: readonly string[]): Promise<void> {
    for (let start = 0; start < identifiers.length; start += MAX_BATCH_SIZE) {
      const padded = paddedList(identifiers.slice(start, start + MAX_BATCH_SIZE));
      await this.database.execute(`DELETE FROM ${this.#rowsOf(padded)}`, [this.objectType, this.uriPattern, ...padded]);
    }
  }

  /** Keeps other processes from adding a slug that differs only in case, unless the primary key does that itself. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    const { database } = this;
    const { hasCaselessKeys, transactionLock } = database.dialect.syntax;
    if (hasCaselessKeys) return work();
    return database.atomically(async () => {
      if (transactionLock) await database.query(transactionLock, [TABLE, this.objectType]);
      return work();
    });
  }

  #rowsOf(identifiers: readonly string[]): string {
    // By the primary key, all rows of the type would be read.
    const type = this.database.dialect.syntax.withoutIndex?.('objecttype') ?? 'objecttype';
    return `${TABLE} WHERE ${type} = ? AND uripattern = ? AND identifier IN (${placeholders(identifiers.length)})`;
  }

  async #candidates(slug: string, ignoresCase: boolean): Promise<Mapping[]> {
    if (!ignoresCase || this.database.dialect.syntax.hasCaselessKeys) {
      return this.#select(`${TABLE} WHERE ${IN_SCOPE} AND pathsegment = ?`, [slug]);
    }
    const { sql, parameters } = caselessSlugQuery(TABLE, this.objectType, this.uriPattern, slug);
    const spellings = await this.database.run('arrays', sql, parameters);
    return spellings.filter(([, identifier]) => identifier !== null) as unknown as Mapping[];
  }

  async #select(source: string, parameters: readonly string[]): Promise<Mapping[]> {
    const values = [this.objectType, this.uriPattern, ...parameters];
    const rows: unknown = await this.database.run('arrays', `SELECT pathsegment, identifier FROM ${source}`, values);
    return rows as Mapping[];
  }
}

/** Flow may have stored several slugs for an entity. Every process must choose the same one. */
function byIdentifier(rows: readonly Mapping[]): Map<string, string> {
  const slugs = new Map<string, string>();
  for (const [slug, identifier] of rows) if (slug <= (slugs.get(identifier) ?? slug)) slugs.set(identifier, slug);
  return slugs;
}

/** Repeats an item up to a power of two, so that few distinct statements are prepared. */
function paddedList(items: readonly string[]): string[] {
  return Array.from({ length: 2 ** Math.ceil(Math.log2(items.length)) }, (_, index) => items[index] ?? items[0]!);
}
