import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, it } from 'node:test';
import { connectionOptionsOf } from '../../../src/data/database/connection-settings.ts';
import { Database } from '../../../src/data/database/database.ts';
import { Migrator } from '../../../src/data/database/migrations/migrator.ts';
import { tableOf } from '../../../src/data/database/schema/table-draft.ts';
import { entityTables } from '../../../src/data/persistence/model/entity-tables.ts';
import { mapped } from '../../support/changing-model.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { temporaryFolder, writeFiles } from '../../support/project.ts';

const [STRING, TEXT] = [{ type: 'string' }, { type: 'text' }];
const BY_HAND = 'Migrations/Version29990101000000.sql';

/** A database with the one table `page`, whose columns each call states anew. */
async function pagesOn(engine, test) {
  const { url, drop } = await createDatabase(engine);
  const database = new Database(connectionOptionsOf({ url }, resolve, '.'));
  test.after(() => database.close().then(drop));
  const target = { key: 'Acme.Shop', path: temporaryFolder() };
  const migrator = (columns) => {
    const page = { name: 'page', columns: { id: { type: 'string', length: 9 }, ...columns }, primaryKey: ['id'] };
    return new Migrator(database, [tableOf(database.dialect, page)], [target]);
  };
  return {
    migrator,
    migratorOf: (entities) =>
      new Migrator(database, entityTables(database.dialect, [...mapped(entities, database.dialect).values()]), []),
    generate: (columns, options) => migrator(columns).generate(target, options),
    writeByHand: (sql) => writeFiles(target.path, { [BY_HAND]: `-- migrate:up\n${sql};` }),
    values: async (sql) => (await database.query(sql)).flatMap(Object.values),
    async run(...statements) {
      for (const sql of statements) await (await database.open()).run('script', sql, []);
    },
    async migrate(columns, options) {
      const migration = await migrator(columns).generate(target, options);
      await migrator(columns).migrate();
      return migration;
    },
  };
}

for (const engine of engines) {
  describe(`what migrations keep on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    it('merges a rename that was written by hand with what Development has stored', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrate({ headline: STRING });
      await pages.run("INSERT INTO page VALUES ('a', 'Old'), ('b', 'Older')");
      await pages.migrator({ title: STRING }).addMissing();
      await pages.run("UPDATE page SET title = 'New' WHERE id = 'b'");
      pages.writeByHand('ALTER TABLE page RENAME COLUMN headline TO title');
      await pages.migrator({ title: STRING }).migrate();
      assert.deepEqual(await pages.values('SELECT * FROM page ORDER BY id'), ['a', 'Old', 'b', 'New']);
      assert.equal(await pages.generate({ title: STRING }), undefined);
    });

    it('asks only about columns of one kind, and refuses a rename that fits nothing', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrate({ headline: STRING, teaser: STRING });
      const columns = { title: STRING, views: { type: 'integer' } };
      await assert.rejects(pages.generate(columns, { renames: ['hedline:title'] }), { hint: /page\.headline:title/ });
      await assert.rejects(pages.generate(columns, { renames: ['title'] }), { code: 'MIGRATION_INVALID' });
      const asked = [];
      const { file, losses } = await pages.migrate(columns, {
        confirmRename: ({ from, to }) => asked.push([from, to]) > 0,
      });
      assert.deepEqual(asked, [['headline', 'title']]);
      assert.deepEqual(losses, ['The column page.teaser is dropped with all that it holds.']);
      assert.match(
        readFileSync(file, 'utf8'),
        /-- DATA LOSS: .*page\.teaser.*\nALTER TABLE .page. DROP COLUMN .teaser/,
      );
    });

    it('marks what narrows, rounds numbers, and stops at a value that does not fit', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrate({ weight: { type: 'float' }, code: STRING, title: STRING });
      await pages.run("INSERT INTO page VALUES ('a', 2.6, '7', ''), ('b', 1, '', ''), ('c', 1, 'many', '')");
      const columns = { weight: { type: 'integer' }, code: { type: 'integer' }, title: TEXT };
      const { losses } = await pages.generate(columns);
      assert.deepEqual(
        losses.map((loss) => /page\.\w+/.exec(loss)[0]),
        ['page.weight', 'page.code'],
      );
      await assert.rejects(pages.migrator(columns).migrate(), { code: 'MIGRATION_FAILED', message: /many/ });
      await pages.run("DELETE FROM page WHERE id = 'c'");
      await pages.migrator(columns).migrate();
      assert.deepEqual(await pages.values('SELECT weight, code FROM page ORDER BY id'), [3, 7, 1, 0]);
    });

    it('gives dates the form of their new type, and marks only those that lose digits', async (test) => {
      const pages = await pagesOn(engine, test);
      const [DAY, SECOND, EXACT] = [{ type: 'date' }, { type: 'datetime' }, { type: 'datetime', precision: 3 }];
      await pages.migrate({ a: SECOND, b: DAY, c: EXACT, d: EXACT, e: STRING });
      const time = '2026-12-24 10:30:00';
      await pages.run(
        `INSERT INTO page VALUES ('a', '${time}', '2026-12-24', '${time}.125', '${time}.125', '2026-12-24T10:30:00')`,
      );
      const { losses } = await pages.migrate({ a: EXACT, b: EXACT, c: SECOND, d: DAY, e: SECOND });
      assert.deepEqual(
        losses.map((loss) => /page\.(\w)/.exec(loss)[1]),
        ['c', 'd', 'e'],
      );
      const matches = `a = '${time}.000' AND b = '2026-12-24 00:00:00.000' AND c = '${time}' AND d = '2026-12-24'`;
      assert.deepEqual(await pages.values(`SELECT id FROM page WHERE ${matches} AND e = '${time}'`), ['a']);
    });

    it('names a column whose text its JSON field cannot read', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrate({ tags: TEXT, options: TEXT });
      await pages.run(`INSERT INTO page VALUES ('a', '', '{"a":1}'), ('b', 'tea,milk', '')`);
      const found = await pages.migrator({ tags: { type: 'json' }, options: { type: 'json' } }).unreadableValues();
      assert.deepEqual(found, ['The column page.tags holds text that is not JSON, so its rows fail to load.']);
    });

    it('gives rows valid JSON when a rollback brings its column back', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrate({ options: { type: 'json' } });
      await pages.run(`INSERT INTO page VALUES ('a', '{"a":1}')`);
      await pages.migrate({});
      await pages.migrator({}).rollBack();
      assert.deepEqual(await pages.values('SELECT options FROM page'), ['{}']);
    });

    it('keeps a default, and what Development has added since the migration was written', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.run(
        "CREATE TABLE page (id VARCHAR(9) NOT NULL PRIMARY KEY, title VARCHAR(20) DEFAULT 'it''s, (new' NOT NULL)",
      );
      await pages.generate({ title: STRING });
      const later = pages.migrator({ title: STRING, teaser: STRING });
      await later.addMissing();
      await pages.run("INSERT INTO page VALUES ('a', 'Home', 'Kept')");
      await later.migrate();
      await pages.run("INSERT INTO page (id) VALUES ('b')");
      assert.deepEqual(await pages.values('SELECT title, teaser FROM page ORDER BY id'), [
        'Home',
        'Kept',
        "it's, (new",
        '',
      ]);
    });

    it("fills a subclass's new field in the rows of that class alone", async (test) => {
      const pages = await pagesOn(engine, test);
      const withFields = (fields) => [
        { id: 1, name: 'Page', fields: [] },
        { id: 2, name: 'Link', parent: 1, fields },
      ];
      await pages.migratorOf(withFields([])).addMissing();
      await pages.run(
        "INSERT INTO acme_shop_domain_model_page VALUES ('a', 'acme_shop_link'), ('b', 'acme_shop_page')",
      );
      await pages.migratorOf(withFields([{ id: 3, name: 'targets', type: 'json' }])).addMissing();
      assert.deepEqual(await pages.values('SELECT targets FROM acme_shop_domain_model_page ORDER BY dtype'), [
        '[]',
        null,
      ]);
    });

    it('keeps the values of an abandoned addition until it can no longer be renamed', async (test) => {
      const pages = await pagesOn(engine, test);
      await pages.migrator({ headline: STRING }).addMissing();
      await pages.run("INSERT INTO page VALUES ('a', 'Home')");
      await pages.migrator({ title: STRING }).migrate();
      await pages.migrate({ title: STRING }, { renames: ['headline:title'] });
      await pages.migrator({ title: STRING, teaser: STRING }).addMissing();
      await pages.run("UPDATE page SET teaser = 'Gone'");
      const losses = [];
      await pages.migrator({ title: STRING }).migrate({ onLoss: (loss) => losses.push(loss) });
      assert.match(losses.join(), /page\.teaser/);
      assert.deepEqual(await pages.values('SELECT * FROM page'), ['a', 'Home']);
    });
  });
}

it('keeps all that was made by hand when SQLite copies a table, and copies it back', async (test) => {
  const pages = await pagesOn('sqlite', test);
  await pages.run(
    `CREATE TABLE page (id VARCHAR(9) NOT NULL PRIMARY KEY, -- the key, it's short
      headline VARCHAR(255) COLLATE NOCASE NOT NULL CHECK (headline <> 'headline'), teaser VARCHAR(255), old INTEGER UNIQUE,
      size INTEGER GENERATED ALWAYS AS (length(headline)), CONSTRAINT differs CHECK (teaser <> headline), CHECK (old > 0))`,
    'CREATE TABLE log (entry TEXT)',
    'CREATE VIEW own_view AS SELECT headline FROM page',
    'CREATE INDEX own_dropped ON page (abs(old))',
  );
  const columns = { title: STRING, teaser: STRING };
  await pages.generate(columns, { renames: ['headline:title'] });
  await pages.run(
    'CREATE UNIQUE INDEX own_lower ON page (lower(headline))',
    "CREATE INDEX own_partial ON page (headline DESC) WHERE teaser = ''",
    'CREATE TRIGGER own_trigger AFTER INSERT ON page BEGIN INSERT INTO log VALUES (new.headline); END',
    "INSERT INTO page (id, headline) VALUES ('a', 'Home')",
  );
  const ownNames = () => pages.values("SELECT name FROM sqlite_master WHERE name LIKE 'own%' ORDER BY name");
  await pages.migrator(columns).migrate();
  assert.deepEqual(await ownNames(), ['own_lower', 'own_partial', 'own_trigger', 'own_view']);
  assert.deepEqual(await pages.values("SELECT size FROM page WHERE title = 'HOME'"), [4]);
  assert.deepEqual(await pages.values('SELECT * FROM own_view, log'), ['Home', 'Home']);
  for (const row of ["'headline', ''", "'same', 'same'"]) {
    await assert.rejects(pages.run(`INSERT INTO page VALUES ('b', ${row})`), { message: /CHECK/ });
  }
  await pages.migrator(columns).rollBack();
  assert.deepEqual(await ownNames(), ['own_lower', 'own_partial', 'own_trigger', 'own_view']);
  assert.deepEqual(await pages.values("SELECT id FROM page WHERE headline = 'HOME'"), ['a']);
});

it(
  "keeps a column's collation and comment on MariaDB",
  { skip: await skipWithoutDatabase('mariadb') },
  async (test) => {
    const pages = await pagesOn('mariadb', test);
    const token = "token VARCHAR(20) CHARACTER SET ascii COLLATE ascii_bin COMMENT 'NOT NULL, it''s'";
    await pages.run(`CREATE TABLE page (id VARCHAR(9) NOT NULL PRIMARY KEY, ${token})`);
    await pages.migrate({ token: STRING });
    const facts = `SELECT collation_name, column_comment, is_nullable FROM information_schema.columns
    WHERE table_schema = DATABASE() AND column_name = 'token'`;
    assert.deepEqual(await pages.values(facts), ['ascii_bin', "NOT NULL, it's", 'NO']);
    await pages.migrator({ token: STRING }).rollBack();
    assert.deepEqual(await pages.values(facts), ['ascii_bin', "NOT NULL, it's", 'YES']);
  },
);
