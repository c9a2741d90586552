import { andThen, type MaybePromise } from '../../../base/async/index.ts';
import { placeholders, type Database, type TableDefinition } from '../../../data/database/index.ts';
import { lowerAscii } from '../resolving/uri-encoding.ts';

const TABLE = 'neos_flow_mvc_routing_objectpathmapping';
const TEXT = { type: 'string' } as const;
const IN_SCOPE = 'objecttype = ? AND uripattern = ?';

/** How many letters of a slug narrow a search in SQLite. Each doubles the ranges of the index that are read. */
const NARROWING_LETTERS = 5;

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
  slugsOf(identifiers: readonly string[]): MaybePromise<Map<string, string>> {
    const padded = paddedList(identifiers);
    return andThen(this.#select(this.#rowsOf(padded), padded), byIdentifier);
  }

  /** All slugs by identifier, as far as one batch holds them. */
  firstSlugs(): MaybePromise<Map<string, string>> {
    return andThen(this.#select(`${TABLE} WHERE ${IN_SCOPE} LIMIT ${MAX_BATCH_SIZE}`, []), byIdentifier);
  }

  find(slug: string, ignoresCase: boolean): MaybePromise<Mapping | undefined> {
    const lowered = lowerAscii(slug);
    return andThen(
      this.#candidates(slug, ignoresCase),
      (rows) =>
        rows.find(([stored]) => stored === slug) ??
        (ignoresCase ? rows.find(([stored]) => lowerAscii(stored) === lowered) : undefined),
    );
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

  /** Keeps other processes from adding a slug that differs only in case. MariaDB's primary key does that itself. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    const { database } = this;
    if (database.engine === 'mariadb') return work();
    return database.transaction(async () => {
      if (database.engine === 'postgresql') {
        await database.query('SELECT pg_advisory_xact_lock(hashtext(?), hashtext(?))', [TABLE, this.objectType]);
      }
      return work();
    });
  }

  #rowsOf(identifiers: readonly string[]): string {
    // Without the plus, SQLite would read all rows of the type by the primary key.
    const scope = this.database.engine === 'sqlite' ? `+${IN_SCOPE}` : IN_SCOPE;
    return `${TABLE} WHERE ${scope} AND identifier IN (${placeholders(identifiers.length)})`;
  }

  #candidates(slug: string, ignoresCase: boolean): MaybePromise<Mapping[]> {
    const { engine } = this.database;
    const scoped = `${TABLE} WHERE ${IN_SCOPE}`;
    if (!ignoresCase || engine === 'mariadb') return this.#select(`${scoped} AND pathsegment = ?`, [slug]);
    if (engine === 'postgresql') return this.#select(`${scoped} AND LOWER(pathsegment) = LOWER(?)`, [slug]);
    const ranges = caseRangesOf(slug);
    const source = `(VALUES ${ranges.map(() => '(?, ?)').join(', ')}) CROSS JOIN ${scoped}`;
    const condition = 'pathsegment BETWEEN column1 AND column2 AND pathsegment = ? COLLATE NOCASE';
    return this.#select(`${source} AND ${condition}`, [slug], ranges.flat());
  }

  #select(source: string, parameters: readonly string[], leading: readonly string[] = []): MaybePromise<Mapping[]> {
    const values = [...leading, this.objectType, this.uriPattern, ...parameters];
    const rows = this.database.run('arrays', `SELECT pathsegment, identifier FROM ${source}`, values);
    return rows as MaybePromise<unknown> as MaybePromise<Mapping[]>;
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

/** Narrow ranges of a case-sensitive index that together hold every spelling of the slug. */
function caseRangesOf(slug: string): [from: string, to: string][] {
  const lowered = lowerAscii(slug);
  let prefixes = [''];
  let length = 0;
  for (; length < slug.length && prefixes.length < 2 ** NARROWING_LETTERS; length++) {
    const spellings = [...new Set([lowered[length]!, upperAscii(lowered[length]!)])];
    prefixes = prefixes.flatMap((prefix) => spellings.map((character) => prefix + character));
  }
  const rest = lowered.slice(length);
  return prefixes.map((prefix) => [prefix + upperAscii(rest), prefix + rest]);
}

function upperAscii(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}
