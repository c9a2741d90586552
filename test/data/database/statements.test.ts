import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { connectTo, engines, runScripts, skipWithoutDatabase, temporaryDatabase } from '../../support/databases.ts';

const REFUSED = { code: 'DATABASE_STATEMENT' };
const numbers = (count) => Array.from({ length: count }, (_, n) => n);

for (const engine of engines) {
  describe(`statements on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    async function withLog(test, options = {}, rowCount = 1) {
      const url = await temporaryDatabase(engine);
      const rows = numbers(rowCount).map((n) => `(${n}, 'a')`);
      await runScripts(url, ['CREATE TABLE log (n INT, text VARCHAR(5))', `INSERT INTO log VALUES ${rows.join()}`]);
      return { url, database: connectTo(test, url, options) };
    }

    it('refuses several at once, and one that lacks a value', async (test) => {
      const { database } = await withLog(test);
      const twice = "UPDATE log SET text = 'b'; UPDATE log SET text = 'c'";
      await assert.rejects(database.execute(twice), REFUSED);
      await assert.rejects(
        database.transaction(() => database.execute(twice)),
        REFUSED,
      );
      const sql = "SELECT text FROM log WHERE n IN (?, ?) AND text <> ';?';";
      assert.deepEqual(await database.query(sql, [1, 0]), [{ text: 'a' }]);
      await assert.rejects(database.query(sql, [1]), REFUSED);
    });

    it('gives an integer as a number if that holds it, and else as a bigint', async (test) => {
      const { database } = await withLog(test);
      await database.execute('CREATE TABLE big (n BIGINT)');
      await database.execute('INSERT INTO big VALUES (?), (?), (?)', [-(2n ** 63n), 2 ** 53 - 1, 2n ** 53n + 1n]);
      const rows = await database.query('SELECT n FROM big ORDER BY n LIMIT ? OFFSET ?', [Number.MAX_SAFE_INTEGER, 0]);
      assert.deepEqual(rows, [{ n: -(2n ** 63n) }, { n: 2 ** 53 - 1 }, { n: 2n ** 53n + 1n }]);
    });

    it('keeps answering while columns are widened, within transactions too', async (test) => {
      const { database, url } = await withLog(test, { poolSize: 1 });
      const read = () => database.query('SELECT * FROM log');
      const write = (n) => database.execute('UPDATE log SET n = ?', [n]);
      const widen = (column, type) =>
        runScripts(
          url,
          {
            postgresql: [`ALTER TABLE log ALTER ${column} TYPE ${type}`],
            mariadb: [`ALTER TABLE log MODIFY ${column} ${type}`],
            sqlite: ['CREATE TABLE copy AS SELECT * FROM log; DROP TABLE log; ALTER TABLE copy RENAME TO log'],
          }[engine],
        );
      await read();
      await widen('text', 'VARCHAR(50)');
      await database.transaction(async () => (await write(1), read()));
      assert.deepEqual(await read(), [{ n: 1, text: 'a' }]);
      await write(2);
      await widen('n', 'BIGINT');
      await database.transaction(() => write(2 ** 40));
      await write(2 ** 41);
      assert.deepEqual(await read(), [{ n: 2 ** 41, text: 'a' }]);
    });

    if (engine === 'mariadb') {
      it("keeps the server's time zone, in which TIMESTAMP columns were written", async (test) => {
        const { database } = await withLog(test);
        const [zones] = await database.query('SELECT @@session.time_zone AS own, @@global.time_zone AS server');
        assert.equal(zones.own, zones.server);
      });
    }

    it('runs more and longer statements than it keeps prepared', async (test) => {
      const { database } = await withLog(test, { statementCacheSize: 640, poolSize: 2 });
      const sqlFor = (n) => `SELECT n + ${n % 40} AS n FROM log${' '.repeat(n % 20)}`;
      const rows = await Promise.all(numbers(120).map((n) => database.query(sqlFor(n))));
      assert.deepEqual(
        rows.map(([{ n }]) => n),
        numbers(120).map((n) => n % 40),
      );
    });

    it('streams to a reader while another has stalled on the only connection', async (test) => {
      const { database } = await withLog(test, { poolSize: 1 }, 2000);
      const stream = () => database.stream('SELECT n FROM log WHERE n >= ? ORDER BY n', [0]);
      const [outer, inner] = [[], []];
      for await (const rows of stream()) if (rows) break;
      for await (const rows of stream()) {
        if (outer.length === 0) for await (const more of stream()) inner.push(...more.flat());
        outer.push(...rows.flat());
      }
      assert.deepEqual([outer, inner], [numbers(2000), numbers(2000)]);
    });

    it('ends a read that takes longer than queryTimeout', async (test) => {
      const { database } = await withLog(test, { queryTimeout: 1, poolSize: 1 }, 2000);
      const endless = 'SELECT MAX(a.n + b.n + c.n + d.n) FROM log a, log b, log c, log d';
      await assert.rejects(database.query(endless), { status: 503, message: /in time/ });
      const pairs = 'SELECT COUNT(*) AS n FROM log a, log b WHERE a.n + 1 = ? AND b.n + 1 < ?';
      assert.deepEqual(await database.query(pairs, [1, 4]), [{ n: 3 }]);
    });
  });
}
