// What every dialect must do, on its real engine.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { createDatabase, engines, skipWithoutDatabase } from '../../../../test/support/databases.ts';
import { connectionOptionsOf } from '../connection-settings.ts';
import { Database } from '../database.ts';
import { actualSchema } from '../schema/actual-schema.ts';
import { reconciled } from '../schema/reconciliation.ts';
import { TableDraft } from '../schema/table-draft.ts';
import { named } from '../schema/table.ts';
import { placeholders, replaceInSql } from '../sql-text.ts';
import { dialects, MAX_PARAMETERS } from './dialects.ts';

const TEXT = { type: 'string' };
const skips = await Promise.all(engines.map(skipWithoutDatabase));

for (const [index, engine] of engines.entries()) {
  describe(`the dialect of ${engine}`, { skip: skips[index] }, () => {
    const dialect = dialects[engine];
    const { syntax, ddl } = dialect;
    let testDatabase, database, driver;

    before(async () => {
      testDatabase = await createDatabase(engine);
      database = new Database(connectionOptionsOf({ url: testDatabase.url }, resolve, '.'));
      driver = await database.open();
    });
    after(async () => {
      await database?.close();
      await testDatabase?.drop();
    });

    function table(name, columns = {}) {
      const draft = new TableDraft(dialect, name, ['id']);
      for (const [column, definition] of Object.entries({ id: TEXT, ...columns })) draft.addColumn(column, definition);
      return draft;
    }

    const actual = async (name) => named(await actualSchema(dialect.catalog, driver), name);
    const firstColumn = async (sql, values = []) => (await database.run('arrays', sql, values)).map(([value]) => value);

    async function statementsFor(wanted) {
      const from = await actual(wanted.name);
      return ddl.between([{ from, to: from ? reconciled(from, wanted) : wanted }]);
    }

    async function migrateTo(wanted) {
      const statements = await statementsFor(wanted);
      await driver.changeSchema(async (runner) => {
        for (const sql of statements) await runner.run('script', sql, []);
      });
      assert.deepEqual(await statementsFor(wanted), []);
    }

    async function createWords(name, words) {
      await migrateTo(table(name));
      for (const word of words) await database.execute(`INSERT INTO ${name} VALUES (?)`, [word]);
    }

    it('is chosen by its URL, and by its name as a driver', () => {
      assert.equal(database.dialect, dialect);
      assert.equal(connectionOptionsOf({ driver: engine }, resolve, '.').engine, dialect.engine);
    });

    it('reads each column type back as it wrote it', async () => {
      const columns = Object.keys(dialect.columnTypes).map((type) => [`a_${type}`, { type, scale: 2 }]);
      const wanted = table('every_type', Object.fromEntries(columns));
      await migrateTo(wanted);
      const typesOf = (one) => one.columns.map(({ name, type, nullable }) => [name, type, nullable]);
      assert.deepEqual(typesOf(await actual('every_type')), typesOf(wanted));
    });

    it('adds a required column of each type to a table with rows', async () => {
      await createWords('growing', ['a']);
      const columns = Object.keys(dialect.columnTypes).map((type) => [`a_${type}`, { type }]);
      await migrateTo(table('growing', Object.fromEntries(columns)));
      const [row] = await database.run('arrays', 'SELECT * FROM growing', []);
      assert.equal(row.filter((value) => value !== null).length, columns.length + 1);
    });

    it('changes columns, indexes and keys in both directions, and keeps the rows', async () => {
      await createWords('owner', ['o']);
      const loose = table('pet', { name: { type: 'string', length: 5, nullable: true }, owner: TEXT, age: TEXT });
      const strict = table('pet', { name: { ...TEXT, unique: true }, owner: TEXT });
      strict.addForeignKey('owner', ['owner', 'id'], 'CASCADE');
      await migrateTo(loose);
      await database.execute(`INSERT INTO pet VALUES ('a', NULL, 'o', '1'), ('b', 'Rex', 'o', '2')`);

      await migrateTo(strict);
      assert.deepEqual(await firstColumn('SELECT name FROM pet ORDER BY id'), ['', 'Rex']);
      const insert = (...values) => database.execute('INSERT INTO pet (id, name, owner) VALUES (?, ?, ?)', values);
      await assert.rejects(insert('c', 'Rex', 'o'), { code: 'DATABASE_DUPLICATE' });
      await assert.rejects(insert('c', 'Tom', 'nobody'), { code: 'DATABASE_REFERENCE' });

      const from = await actual('pet');
      for (const sql of ddl.between([{ from, to: { ...from, indexes: [], foreignKeys: [] } }])) {
        await driver.changeSchema(async (runner) => runner.run('script', sql, []));
      }
      await insert('c', 'Rex', 'nobody');
      assert.deepEqual(await firstColumn('SELECT id FROM pet ORDER BY id'), ['a', 'b', 'c']);
    });

    it('says truly whether a failure undoes a change to the schema', async () => {
      const failing = driver.changeSchema(async (runner) => {
        await runner.run('script', ddl.createTable(table('undone')), []);
        await runner.run('script', 'NONSENSE', []);
      });
      await assert.rejects(failing, { code: 'DATABASE_STATEMENT' });
      assert.equal((await actual('undone')) === undefined, dialect.supportsTransactionalDdl);
    });

    it('quotes any name, and never takes an unknown one for text', async () => {
      const name = 'a "b" `c` \'d\' ?';
      assert.deepEqual(await database.query(`SELECT 1 AS ${syntax.quote(name)}`), [{ [name]: 1 }]);
      await assert.rejects(database.query(`SELECT ${syntax.quote('unknown')}`), { code: 'DATABASE_STATEMENT' });
    });

    it('sees placeholders where its engine does', async () => {
      const sql = `SELECT '?''?' AS ${syntax.quote('?')} /* ? */ WHERE 1 = ? -- ?`;
      assert.deepEqual(await firstColumn(sql, [1]), ["?'?"]);
      assert.equal(
        replaceInSql(syntax, sql, /\?/, () => '1'),
        sql.replace('= ?', '= 1'),
      );
    });

    it('takes as many values as a query may have', async () => {
      const values = Array.from({ length: MAX_PARAMETERS }, (_, number) => number);
      assert.deepEqual(await firstColumn(`SELECT 1 WHERE 7 IN (${placeholders(values.length)})`, values), [1]);
    });

    it('skips or overwrites a duplicate, and the transaction carries on', async () => {
      await migrateTo(table('setting', { content: TEXT }));
      await database.transaction(async () => {
        assert.equal(await database.insertIfAbsent('setting', { id: 'a', content: 'first' }), true);
        assert.equal(await database.insertIfAbsent('setting', { id: 'a', content: 'second' }), false);
        await database.upsert('setting', { id: 'b', content: 'third' }, ['id']);
        await database.upsert('setting', { id: 'b', content: 'fourth' }, ['id']);
      });
      assert.deepEqual(await firstColumn('SELECT content FROM setting ORDER BY id'), ['first', 'fourth']);
    });

    it('says truly whether its keys ignore case', async () => {
      await createWords('cased', ['word']);
      assert.equal(await database.insertIfAbsent('cased', { id: 'WORD' }), !syntax.hasCaselessKeys);
    });

    it('gives all 64 bits of a number as text', async () => {
      assert.deepEqual(await firstColumn(`SELECT ${syntax.castToText('9223372036854775807')}`), [
        '9223372036854775807',
      ]);
    });

    it('compares text with wildcards, escapes and without regard to case', async () => {
      await createWords('phrase', ['50%', '500', 'Tea*', 'Team', 'a\\b']);
      const matches = (pattern, options) => {
        const values = [];
        const bind = (value) => (values.push(value), '?');
        const comparison = { pattern: () => pattern, length: pattern.length, ignoreCase: false, ...options };
        const condition = syntax.compareText('id', comparison, bind);
        return firstColumn(`SELECT id FROM phrase WHERE ${condition}`, values).then((ids) => ids.sort());
      };
      assert.deepEqual(await matches('50_'), ['50%', '500']);
      assert.deepEqual(await matches('50\\%'), ['50%']);
      assert.deepEqual(await matches('a\\\\%'), ['a\\b']);
      assert.deepEqual(await matches('tEA%', { ignoreCase: true }), ['Tea*', 'Team']);
      assert.deepEqual(await matches('tEA*', { ignoreCase: true, text: 'tEA*' }), ['Tea*']);
    });

    it('changes no result by its hints and locks', async () => {
      await createWords('hinted', ['a', 'b', 'c']);
      const column = syntax.withoutIndex?.('id') ?? 'id';
      const sql = `SELECT id FROM hinted t WHERE ${column} > ? ORDER BY ${syntax.rowOrder?.('t') ?? 'id'}`;
      const found = await database.transaction(async () => {
        if (syntax.transactionLock) await database.query(syntax.transactionLock, ['hinted', 'a']);
        return firstColumn(sql, ['a']);
      });
      assert.deepEqual(found, ['b', 'c']);
    });
  });
}
