import { createHash } from 'node:crypto';
import type { Dictionary } from '../../../base/values/index.ts';
import { despiteTimeout } from '../../database/index.ts';
import type { CacheBackend, CacheEntry } from '../cache-backend.ts';

/** The application's database. Parameters are written as `?`. */
export interface CacheDatabase {
  readonly dialect: { readonly isEmbedded: boolean };
  query<Row>(sql: string, parameters: readonly unknown[]): Promise<Row[]>;
  /** Returns the number of rows that matched. */
  execute(sql: string, parameters: readonly unknown[]): Promise<number>;
  insertIfAbsent(table: string, row: Dictionary): Promise<boolean>;
  upsert(table: string, row: Dictionary, keyColumns: readonly string[]): Promise<void>;
}

interface Row {
  readonly identifier: string;
  readonly content: string;
  readonly digest: string;
  readonly tags: string;
  readonly expires: number | string | bigint;
}

const TABLE = 'millrace_cache';
const KEY = 'cache = ? AND entry = ?';

export const cacheTable = {
  name: TABLE,
  columns: {
    cache: { type: 'string', length: 64 },
    entry: { type: 'string', length: 64 },
    identifier: { type: 'text' },
    content: { type: 'text' },
    digest: { type: 'string', length: 64 },
    tags: { type: 'text' },
    expires: { type: 'bigint' },
  },
  primaryKey: ['cache', 'entry'],
} as const;

// Everything is stored as hexadecimal or Base64, which no character set, collation or LIKE pattern can misread.
const digestOf = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');
const toHex = (text: string): string => Buffer.from(text).toString('hex');
const fromHex = (hex: string): string => Buffer.from(hex, 'hex').toString();

/** One row for each entry, so that every change is a single atomic statement. */
export class DatabaseBackend implements CacheBackend {
  readonly sharing: 'machine' | 'network';
  readonly #cache: string;

  constructor(
    namespace: string,
    private readonly database: CacheDatabase,
  ) {
    this.sharing = database.dialect.isEmbedded ? 'machine' : 'network';
    this.#cache = digestOf(namespace);
  }

  async read(identifier: string): Promise<CacheEntry | undefined> {
    const sql = `SELECT content, tags, expires FROM ${TABLE} WHERE ${KEY}`;
    const [row] = await this.database.query<Row>(sql, [this.#cache, digestOf(identifier)]);
    if (!row) return undefined;
    const tags = row.tags.split(' ').filter(Boolean).map(fromHex);
    return { data: Buffer.from(row.content, 'base64'), tags, expiresAt: Number(row.expires) };
  }

  write(identifier: string, entry: CacheEntry): Promise<void> {
    return despiteTimeout(() => this.database.upsert(TABLE, this.#rowFor(identifier, entry), cacheTable.primaryKey));
  }

  async swap(identifier: string, expected: Buffer | undefined, entry: CacheEntry): Promise<boolean> {
    const row = this.#rowFor(identifier, entry);
    if (expected === undefined) return despiteTimeout(() => this.database.insertIfAbsent(TABLE, row));
    const sql = `UPDATE ${TABLE} SET content = ?, digest = ?, tags = ?, expires = ? WHERE ${KEY} AND digest = ?`;
    const values = [row.content, row.digest, row.tags, row.expires];
    return (await this.#execute(sql, [...values, row.cache, row.entry, digestOf(expected)])) > 0;
  }

  async remove(identifier: string): Promise<boolean> {
    return (await this.#execute(`DELETE FROM ${TABLE} WHERE ${KEY}`, [this.#cache, digestOf(identifier)])) > 0;
  }

  async findByTag(tag: string): Promise<string[]> {
    const sql = `SELECT identifier FROM ${TABLE} WHERE cache = ? AND tags LIKE ?`;
    const rows = await this.database.query<Row>(sql, [this.#cache, `% ${toHex(tag)} %`]);
    return rows.map((row) => fromHex(row.identifier));
  }

  async flush(): Promise<void> {
    await this.#execute(`DELETE FROM ${TABLE} WHERE cache = ?`, [this.#cache]);
  }

  async collectGarbage(): Promise<void> {
    const sql = `DELETE FROM ${TABLE} WHERE cache = ? AND expires BETWEEN 1 AND ?`;
    await this.#execute(sql, [this.#cache, Date.now()]);
  }

  /** Like any other backend, it still serves a request that has timed out, which may have a session to end. */
  #execute(sql: string, parameters: readonly unknown[]): Promise<number> {
    return despiteTimeout(() => this.database.execute(sql, parameters));
  }

  #rowFor(identifier: string, { data, tags, expiresAt }: CacheEntry): Record<keyof typeof cacheTable.columns, unknown> {
    return {
      cache: this.#cache,
      entry: digestOf(identifier),
      identifier: toHex(identifier),
      content: data.toString('base64'),
      digest: digestOf(data),
      tags: ` ${tags.map(toHex).join(' ')} `,
      expires: expiresAt,
    };
  }
}
