import { createHash } from 'node:crypto';
import type { CacheBackend, CacheEntry } from '../cache-backend.ts';

/** The application's database, outside of any transaction. Parameters are written as `?`. */
export interface CacheDatabase {
  readonly engine: 'sqlite' | 'postgresql' | 'mariadb';
  query<Row>(sql: string, parameters: readonly (string | number)[]): Promise<Row[]>;
  /** Returns the number of rows that matched. */
  execute(sql: string, parameters: readonly (string | number)[]): Promise<number>;
}

interface Row {
  readonly identifier: string;
  readonly content: string;
  readonly tags: string;
  readonly expires: number | string | bigint;
}

export const CACHE_TABLE = 'millrace_cache';

const VALUE_COLUMNS = ['identifier', 'content', 'digest', 'tags', 'expires'];
const INSERT = `INTO ${CACHE_TABLE} (cache, entry, ${VALUE_COLUMNS.join(', ')}) VALUES (?, ?, ?, ?, ?, ?, ?)`;

// Everything is stored as hexadecimal or Base64, which no character set, collation or LIKE pattern can misread.
const digestOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');
const toHex = (text: string): string => Buffer.from(text).toString('hex');
const fromHex = (hex: string): string => Buffer.from(hex, 'hex').toString();

/** One row for each entry, so that every change is a single atomic statement. The table is created on first use. */
export class DatabaseBackend implements CacheBackend {
  readonly sharing: 'machine' | 'network';
  readonly #cache: string;
  #table: Promise<unknown> | undefined;

  constructor(
    namespace: string,
    private readonly database: CacheDatabase,
  ) {
    this.sharing = database.engine === 'sqlite' ? 'machine' : 'network';
    this.#cache = digestOf(namespace);
  }

  async read(identifier: string): Promise<CacheEntry | undefined> {
    const [row] = await this.#select('content, tags, expires', 'entry = ?', digestOf(identifier));
    if (!row) return undefined;
    const tags = row.tags.split(' ').filter(Boolean).map(fromHex);
    return { data: Buffer.from(row.content, 'base64'), tags, expiresAt: Number(row.expires) };
  }

  async write(identifier: string, entry: CacheEntry): Promise<void> {
    const [clause, newValue] =
      this.database.engine === 'mariadb'
        ? ['ON DUPLICATE KEY UPDATE', (column: string) => `VALUES(${column})`]
        : ['ON CONFLICT (cache, entry) DO UPDATE SET', (column: string) => `excluded.${column}`];
    const assignments = VALUE_COLUMNS.map((column) => `${column} = ${newValue(column)}`).join(', ');
    await this.#execute(`INSERT ${INSERT} ${clause} ${assignments}`, [
      ...this.#keyOf(identifier),
      ...valuesOf(identifier, entry),
    ]);
  }

  async swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry): Promise<boolean> {
    const [key, values] = [this.#keyOf(identifier), valuesOf(identifier, entry)];
    if (expected === undefined) {
      const isMariadb = this.database.engine === 'mariadb';
      const sql = isMariadb ? `INSERT IGNORE ${INSERT}` : `INSERT ${INSERT} ON CONFLICT DO NOTHING`;
      return (await this.#execute(sql, [...key, ...values])) > 0;
    }
    const assignments = VALUE_COLUMNS.map((column) => `${column} = ?`).join(', ');
    const sql = `UPDATE ${CACHE_TABLE} SET ${assignments} WHERE cache = ? AND entry = ? AND digest = ?`;
    return (await this.#execute(sql, [...values, ...key, digestOf(expected)])) > 0;
  }

  async remove(identifier: string): Promise<boolean> {
    return (
      (await this.#execute(`DELETE FROM ${CACHE_TABLE} WHERE cache = ? AND entry = ?`, this.#keyOf(identifier))) > 0
    );
  }

  async findByTag(tag: string): Promise<string[]> {
    const rows = await this.#select('identifier', 'tags LIKE ?', `% ${toHex(tag)} %`);
    return rows.map((row) => fromHex(row.identifier));
  }

  async flush(): Promise<void> {
    await this.#execute(`DELETE FROM ${CACHE_TABLE} WHERE cache = ?`, [this.#cache]);
  }

  async collectGarbage(): Promise<void> {
    const sql = `DELETE FROM ${CACHE_TABLE} WHERE cache = ? AND expires BETWEEN 1 AND ?`;
    await this.#execute(sql, [this.#cache, Date.now()]);
  }

  #keyOf(identifier: string): string[] {
    return [this.#cache, digestOf(identifier)];
  }

  async #select(columns: string, condition: string, value: string): Promise<Row[]> {
    await this.#ensureTable();
    const sql = `SELECT ${columns} FROM ${CACHE_TABLE} WHERE cache = ? AND ${condition}`;
    return this.database.query<Row>(sql, [this.#cache, value]);
  }

  async #execute(sql: string, parameters: readonly (string | number)[]): Promise<number> {
    await this.#ensureTable();
    return this.database.execute(sql, parameters);
  }

  #ensureTable(): Promise<unknown> {
    const text = this.database.engine === 'mariadb' ? 'LONGTEXT' : 'TEXT';
    const create = (): Promise<unknown> =>
      this.database.execute(
        `CREATE TABLE IF NOT EXISTS ${CACHE_TABLE} (
          cache VARCHAR(64) NOT NULL, entry VARCHAR(64) NOT NULL, identifier TEXT NOT NULL, content ${text} NOT NULL,
          digest VARCHAR(64) NOT NULL, tags ${text} NOT NULL, expires BIGINT NOT NULL, PRIMARY KEY (cache, entry))`,
        [],
      );
    // Creating fails if another process does so at the same moment, or without the right to. Only the table matters.
    return (this.#table ??= create().catch(async (error: unknown) => {
      await this.database.query(`SELECT 1 FROM ${CACHE_TABLE} WHERE 1 = 0`, []).catch(() => {
        this.#table = undefined;
        throw error;
      });
    }));
  }
}

function valuesOf(identifier: string, { data, tags, expiresAt }: CacheEntry): (string | number)[] {
  return [toHex(identifier), data.toString('base64'), digestOf(data), ` ${tags.map(toHex).join(' ')} `, expiresAt];
}
