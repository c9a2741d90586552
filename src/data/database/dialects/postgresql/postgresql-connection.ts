import { createHash } from 'node:crypto';
import pg from 'pg';
import type { ConnectionOptions } from '../../connection-options.ts';
import { givesArrays, STREAM_BATCH_SIZE, type Form, type Row, type SqlValue } from '../../driver.ts';
import type { FailureKind } from '../../failures.ts';
import { ServerConnection } from '../../connections/server-connection.ts';
import { replaceInSql } from '../../sql-text.ts';
import { StatementCache } from '../../connections/statement-cache.ts';
import { COMMENTS } from '../standard-sql.ts';
import { cancelStatement, closeClient, openClient, type Client } from './postgresql-client.ts';
import { sessionSettingsOf, setting, statementToApply, statementToRead } from './postgresql-session.ts';
import { postgresqlSyntax } from './postgresql-syntax.ts';

const SCHEMA_LOCK = 0x4d696c6c;

const FAILURES: readonly [RegExp, FailureKind][] = [
  [/^23505/, 'duplicate'],
  [/^2350[13]|^23001/, 'reference'],
  [/^40/, 'conflict'],
  [/^22/, 'value'],
  [/^(08(?!P01)|53|57|58|25006|25P03|55P03)/, 'unavailable'],
];

/** What a prepared statement can get once the types of its columns have changed, or in a session that lacks it. */
const MAY_BE_STALE = /^(0A000|22003|22P02|42804|42883|26000|42P05)$/;
const FIRST_WORD = new RegExp(String.raw`^(?:[\s(]|${COMMENTS})*(\w*)`);
const WRITES = /^(INSERT|UPDATE|DELETE|MERGE|WITH|TRUNCATE)$/i;
/** These cannot run in a transaction, or begin one of their own. */
const STANDS_ALONE = /^\s*(VACUUM|BEGIN|START|(CREATE|DROP|ALTER)\s+(DATABASE|TABLESPACE|SYSTEM))\b|\bCONCURRENTLY\b/i;

interface Statement {
  readonly text: string;
  readonly name?: string;
  hasBeenSent?: boolean;
}

export class PostgresqlConnection extends ServerConnection {
  readonly #statements: StatementCache<Statement>;
  /** Behind a pooler, each transaction may get another session, and nothing may stay behind in one. */
  #isPooled = false;
  #sessionsNeedSettings = false;
  #transactionSettings = '';

  private constructor(
    private readonly client: Client,
    private readonly options: ConnectionOptions,
  ) {
    super();
    this.#statements = new StatementCache(options.statementCacheSize);
    client.on('error', () => (this.isBroken = true));
    client.on('end', () => (this.isBroken = true));
  }

  static async open(options: ConnectionOptions): Promise<PostgresqlConnection> {
    return new PostgresqlConnection(await openClient(options), options);
  }

  async lockSchema(): Promise<void> {
    await this.run('script', `SELECT pg_advisory_xact_lock(${SCHEMA_LOCK})`, []);
  }

  async *stream(sql: string, parameters: readonly SqlValue[]): AsyncGenerator<Row[]> {
    await this.run('script', `BEGIN READ ONLY${this.#transactionSettings}`, []);
    this.inTransaction = true;
    try {
      await this.run('count', `DECLARE entities NO SCROLL CURSOR FOR ${sql}`, parameters);
      let rows: Row[];
      do {
        rows = await this.run('arrays', `FETCH ${STREAM_BATCH_SIZE} FROM entities`, []);
        yield rows;
      } while (rows.length === STREAM_BATCH_SIZE);
    } finally {
      await this.run('script', 'ROLLBACK', []).catch(() => (this.isBroken = true));
      this.inTransaction = false;
    }
  }

  close(): Promise<void> {
    return closeClient(this.client);
  }

  protected async pinSession(statementTimeout = 0): Promise<void> {
    const wanted = sessionSettingsOf(this.options);
    const reading = statementToRead([...wanted.map(({ name }) => name), 'statement_timeout']);
    const [row] = await this.inTime(
      reading,
      async () => (await this.client.query({ text: reading, rowMode: 'array' })).rows,
    );
    const [backend, ...current] = row as [number, ...string[]];
    // A pooler makes up the key for cancelling, which a server makes from the number of its process.
    this.#isPooled = this.options.isPooled ?? backend !== this.client.processID;
    const changes = wanted.filter(({ accepts }, index) => !accepts(current[index]!));
    this.#sessionsNeedSettings = this.#isPooled && changes.length > 0;
    const hasOwnTimeout = current.at(-1) !== '0' || wanted.some(({ name }) => name === 'statement_timeout');
    // A limit that an administrator has set stays, but not for migrations.
    if (!hasOwnTimeout || statementTimeout === 0) changes.push(setting('statement_timeout', String(statementTimeout)));
    if (changes.length === 0) return;
    if (this.#isPooled) this.#transactionSettings = `; ${statementToApply(changes, 'transaction')}`;
    else await this.run('script', statementToApply(changes, 'session'), []);
  }

  protected override begin(): string {
    // Whatever level the database prefers, a change of the schema has to see the one whose lock it waited for.
    const changesSchema = this.timeouts === undefined;
    return `BEGIN${changesSchema ? ' ISOLATION LEVEL READ COMMITTED' : ''}${this.#transactionSettings}`;
  }

  protected async send(form: Form, sql: string, values: readonly SqlValue[]): Promise<unknown> {
    if (form === 'script') return this.#runScript(sql);
    const statement = this.#statementFor(sql);
    // A stale prepared statement would fail its whole transaction, so only one that can be tried again has a name.
    if (this.inTransaction) return this.#query(form, statement.text, values);
    if (this.#isPooled) return this.#queryThroughPooler(form, statement.text, values);
    const mayBeStale = statement.name !== undefined && statement.hasBeenSent;
    statement.hasBeenSent = true;
    try {
      return await this.#query(form, statement.text, values, statement.name);
    } catch (error) {
      const code = (error instanceof pg.DatabaseError && error.code) || '';
      if (this.isBroken || !MAY_BE_STALE.test(code) || !(mayBeStale || code === '42P05')) throw error;
      const answer = await this.#query(form, statement.text, values);
      // The other statements of this connection, and of the idle ones, are as old.
      this.isBroken = true;
      return answer;
    }
  }

  protected cancel(): Promise<void> {
    return cancelStatement(this.client, this.options.connectTimeout);
  }

  protected kindOf(error: unknown): FailureKind {
    if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL') return 'unavailable';
    return FAILURES.find(([pattern]) => pattern.test(error.code ?? ''))?.[1] ?? 'statement';
  }

  async #runScript(sql: string): Promise<void> {
    const { command } = await this.client.query(sql);
    // After a failed statement, the server answers COMMIT by rolling back, and calls that success.
    if (sql !== 'COMMIT' || command === 'COMMIT') return;
    throw new pg.DatabaseError('the transaction had already failed.', 0, 'error');
  }

  /** A transaction carries our settings, and keeps a write that waits in the pooler's queue from taking effect later. */
  async #queryThroughPooler(form: Form, text: string, values: readonly SqlValue[]): Promise<unknown> {
    const needsTransaction = this.#sessionsNeedSettings || WRITES.test(FIRST_WORD.exec(text)![1]!);
    if (!needsTransaction || STANDS_ALONE.test(text)) return this.#query(form, text, values);
    try {
      await this.#runScript(this.begin());
      const answer = await this.#query(form, text, values);
      if (this.isBroken) throw new Error('the connection was lost.');
      await this.#runScript('COMMIT');
      return answer;
    } catch (error) {
      if (!this.isBroken) await this.#runScript('ROLLBACK').catch(() => (this.isBroken = true));
      throw error;
    }
  }

  async #query(form: Form, text: string, values: readonly SqlValue[], name?: string): Promise<unknown> {
    // The simple protocol, which a statement without values would get, runs several statements at once.
    const query = { text, name, values: [...values], queryMode: 'extended' };
    if (givesArrays(form)) return (await this.client.query({ ...query, rowMode: 'array' })).rows;
    const result = await this.client.query(query);
    return form === 'count' ? (result.rowCount ?? 0) : result.rows;
  }

  /** The client remembers each name until it disconnects, so a full cache takes no more. */
  #statementFor(sql: string): Statement {
    const known = this.#statements.get(sql);
    if (known) return known;
    let count = 0;
    const text = replaceInSql(postgresqlSyntax, sql, /\?\??/, (mark) => (mark === '?' ? `$${++count}` : '?'));
    if (!this.#statements.hasRoomFor(sql)) return { text };
    // In whatever session it is looked up, the name means this statement or none.
    const statement = { text, name: createHash('sha256').update(text).digest('base64url') };
    this.#statements.add(sql, statement);
    return statement;
  }
}
