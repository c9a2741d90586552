import type { ConnectionOptions } from '../../connection-options.ts';
import { givesArrays, type Answers, type Form, type Row, type SqlValue } from '../../driver.ts';
import { narrowIntegersIn } from '../../connections/integers.ts';
import { Pool } from '../../connections/pool.ts';
import { StatementCache } from '../../connections/statement-cache.ts';
import { ReaderProcess } from './reader-process.ts';
import { failureOf, valuesFor, type SqliteConnection } from './sqlite-connection.ts';
import { countParameters } from './sqlite-statement-check.ts';

const MAX_PROCESSES = 4;
const START_MILLISECONDS = 30_000;

// Steps of a query plan.
const ENDLESS = /^RECURSIVE STEP|^SCAN generate_series/;
const MANY_ROWS = /^SCAN (?!.*(CONSTANT ROW|VIRTUAL TABLE))|^SEARCH (.*AUTOMATIC|(?!.*=\?))/;

/** Runs the reads that the size of a table does not bound where `queryTimeout` can end them. */
export class SlowReads {
  readonly #processes: Pool<ReaderProcess>;
  readonly #plans: StatementCache<{ readonly isUnbounded: boolean }>;

  constructor(
    private readonly reader: SqliteConnection,
    pragmas: string,
    private readonly options: ConnectionOptions & { readonly path: string },
  ) {
    const limits = { ...options, poolSize: Math.min(options.poolSize, MAX_PROCESSES) };
    this.#processes = new Pool(() => ReaderProcess.start(options.path, pragmas, START_MILLISECONDS), limits);
    this.#plans = new StatementCache(options.statementCacheSize);
  }

  /** Whether it recurses, or walks through many rows more than once. The mapper's own joins follow indexes. */
  takes(form: Form, sql: string): boolean {
    if (form === 'script') return false;
    const known = this.#plans.get(sql);
    if (known) return known.isUnbounded;
    const isUnbounded = (!givesArrays(form) || /\bRECURSIVE\b/i.test(sql)) && this.#hasUnboundedPlan(sql);
    this.#plans.add(sql, { isUnbounded });
    return isUnbounded;
  }

  async run<F extends Form>(form: F, sql: string, parameters: readonly SqlValue[]): Promise<Answers[F]> {
    const reading = { sql, values: valuesFor(sql, countParameters(sql), parameters), asArrays: givesArrays(form) };
    const reply = await this.#processes.use((reader) => reader.read(reading, this.options.queryTimeout));
    if ('failure' in reply) throw failureOf(reply.failure, sql);
    return (form === 'count' ? reply.rows.length : (reply.rows as Row[]).map(narrowIntegersIn)) as Answers[F];
  }

  close(): Promise<void> {
    return this.#processes.close();
  }

  #hasUnboundedPlan(sql: string): boolean {
    const steps = this.reader.planOf(sql);
    return steps.some((step) => ENDLESS.test(step)) || steps.filter((step) => MANY_ROWS.test(step)).length > 1;
  }
}
