const MAX_STATEMENTS = 256;
/** One statement may fill this share of the cache, so that a huge one cannot push out all others. */
const LARGEST_SHARE = 1 / 16;

/** The prepared statements of one connection, bounded in their number and in the length of their SQL. */
export class StatementCache<S> {
  readonly #statements = new Map<string, S>();
  #size = 0;

  constructor(
    private readonly maximumSize: number,
    private readonly dispose?: (statement: S) => void,
  ) {}

  get(sql: string): S | undefined {
    return this.#statements.get(sql);
  }

  /** Whether it would be kept without pushing out another. */
  hasRoomFor(sql: string): boolean {
    const fits = this.#statements.size < MAX_STATEMENTS && this.#size + sql.length <= this.maximumSize;
    return fits && this.#admits(sql);
  }

  /** The oldest statements make room. False if this one is too large to be kept. */
  add(sql: string, statement: S): boolean {
    if (!this.#admits(sql)) return false;
    for (const oldest of this.#statements.keys()) {
      if (this.hasRoomFor(sql)) break;
      this.delete(oldest);
    }
    this.#statements.set(sql, statement);
    this.#size += sql.length;
    return true;
  }

  delete(sql: string): void {
    const statement = this.#statements.get(sql);
    if (statement === undefined) return;
    this.#statements.delete(sql);
    this.#size -= sql.length;
    this.dispose?.(statement);
  }

  clear(): void {
    for (const sql of this.#statements.keys()) this.delete(sql);
  }

  #admits(sql: string): boolean {
    return sql.length <= this.maximumSize * LARGEST_SHARE;
  }
}
