// Several changes between two migrations, of which Development has served each.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Migrator } from '../../../src/data/database/migrations/migrator.ts';
import { entityTables } from '../../../src/data/persistence/model/entity-tables.ts';
import { mapped } from '../../support/changing-model.ts';
import { connectTo, engines, skipWithoutDatabase, temporaryDatabase } from '../../support/databases.ts';
import { temporaryFolder } from '../../support/project.ts';

const ID = 'persistence_object_identifier';

/** One entity with a collection of its own kind. */
function tree(name: string, field: string, backReference?: string) {
  return [{ id: 1, name, fields: [{ id: 2, name: field, relation: 'oneToMany', target: 1, backReference }] }];
}

async function shopOn(engine, test) {
  const database = connectTo(test, await temporaryDatabase(engine));
  const target = { key: 'Acme.Shop', path: temporaryFolder() };
  const tablesOf = (entities) => entityTables(database.dialect, [...mapped(entities, database.dialect).values()]);
  const migrator = (entities) => new Migrator(database, tablesOf(entities), [target]);
  const withTables = (sql: string): string => sql.replaceAll('#', 'acme_shop_domain_model_');
  return {
    async serve(entities, ...statements: string[]) {
      await migrator(entities).addMissing();
      for (const sql of statements) await database.execute(withTables(sql));
    },
    async migrate(entities, ...renames: string[]) {
      await migrator(entities).generate(target, { renames, confirmRename: () => true });
      await migrator(entities).migrate();
      assert.deepEqual(await migrator(entities).difference(), []);
    },
    rows: async (sql: string) => (await database.query(withTables(sql))).map(Object.values),
  };
}

for (const engine of engines) {
  describe(`renames that Development has served on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    const PAGES = `INSERT INTO #page (${ID}) VALUES ('a'), ('b'), ('c')`;

    it('keeps the latest links of a new collection that is renamed, and then its class', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.serve(tree('Page', 'parts'), PAGES, "INSERT INTO #page_parts_join VALUES ('a', 'b'), ('a', 'c')");
      await shop.serve(tree('Page', 'children'), "INSERT INTO #page_children_join VALUES ('b', 'c')");
      await shop.serve(tree('Node', 'children'));
      await shop.migrate(tree('Node', 'children'), 'Page:Node');
      assert.deepEqual(await shop.rows('SELECT shop_node, children FROM #node_children_join ORDER BY children'), [
        ['a', 'b'],
        ['b', 'c'],
      ]);
    });

    it('brings back no link that was removed from a new back reference before its class was renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.migrate(tree('Page', 'parts'));
      await shop.serve(tree('Page', 'parts'), PAGES, "INSERT INTO #page_parts_join VALUES ('a', 'b'), ('a', 'c')");
      await shop.serve(tree('Page', 'parts', 'parent'), `UPDATE #page SET parent = NULL WHERE ${ID} = 'c'`);
      await shop.serve(tree('Node', 'parts', 'parent'));
      await shop.migrate(tree('Node', 'parts', 'parent'), 'Page:Node');
      assert.deepEqual(await shop.rows(`SELECT parent FROM #node ORDER BY ${ID}`), [[null], ['a'], [null]]);
    });

    it('brings back no link that was removed from a new join table before its class was renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.migrate(tree('Page', 'parts', 'parent'));
      await shop.serve(tree('Page', 'parts', 'parent'), PAGES, `UPDATE #page SET parent = 'a' WHERE ${ID} <> 'a'`);
      await shop.serve(tree('Page', 'parts'), "DELETE FROM #page_parts_join WHERE parts = 'c'");
      await shop.serve(tree('Node', 'parts'));
      await shop.migrate(tree('Node', 'parts'), 'Page:Node');
      assert.deepEqual(await shop.rows('SELECT shop_node, parts FROM #node_parts_join'), [['a', 'b']]);
    });

    it('brings back no link that was removed from a new join table before that was renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.migrate(tree('Page', 'parts', 'parent'));
      await shop.serve(tree('Page', 'parts', 'parent'), PAGES, `UPDATE #page SET parent = 'a' WHERE ${ID} <> 'a'`);
      await shop.serve(tree('Page', 'parts'), "DELETE FROM #page_parts_join WHERE parts = 'c'");
      await shop.serve(tree('Page', 'children'));
      await shop.migrate(tree('Page', 'children'));
      assert.deepEqual(await shop.rows('SELECT shop_page, children FROM #page_children_join'), [['a', 'b']]);
    });

    it('brings back no link that was removed from a new back reference before that was renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.migrate(tree('Page', 'parts'));
      await shop.serve(tree('Page', 'parts'), PAGES, "INSERT INTO #page_parts_join VALUES ('a', 'b'), ('a', 'c')");
      await shop.serve(tree('Page', 'parts', 'parent'), `UPDATE #page SET parent = NULL WHERE ${ID} = 'c'`);
      await shop.serve(tree('Page', 'parts', 'whole'));
      await shop.migrate(tree('Page', 'parts', 'whole'), 'parent:whole');
      assert.deepEqual(await shop.rows(`SELECT whole FROM #page ORDER BY ${ID}`), [[null], ['a'], [null]]);
    });

    it('moves the links of a new collection that is renamed, and then gains a back reference', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.serve(tree('Page', 'parts'), PAGES, "INSERT INTO #page_parts_join VALUES ('a', 'b')");
      await shop.serve(tree('Page', 'children'));
      await shop.serve(tree('Page', 'children', 'parent'));
      await shop.migrate(tree('Page', 'children', 'parent'));
      assert.deepEqual(await shop.rows(`SELECT parent FROM #page ORDER BY ${ID}`), [[null], ['a'], [null]]);
    });

    it('moves the links of a new collection that gains a back reference while a migrated class is renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.migrate([{ id: 1, name: 'Page', fields: [] }]);
      await shop.serve(tree('Page', 'parts'), PAGES, "INSERT INTO #page_parts_join VALUES ('a', 'b')");
      await shop.serve(tree('Node', 'parts'));
      await shop.migrate(tree('Node', 'parts', 'parent'), 'Page:Node');
      assert.deepEqual(await shop.rows(`SELECT parent FROM #node ORDER BY ${ID}`), [[null], ['a'], [null]]);
    });

    it("moves the links of a collection whose members' class is renamed, and then gains a back reference", async (test) => {
      const shop = await shopOn(engine, test);
      const book = (member: string, backReference?: string) => [
        { id: 1, name: member, fields: [] },
        { id: 2, name: 'Book', fields: [{ id: 3, name: 'parts', relation: 'oneToMany', target: 1, backReference }] },
      ];
      await shop.migrate(book('Page'));
      await shop.serve(book('Page'), PAGES, "INSERT INTO #book VALUES ('z')");
      await shop.serve(book('Page'), "INSERT INTO #book_parts_join VALUES ('z', 'b')");
      await shop.serve(book('Node'));
      await shop.serve(book('Node', 'book'));
      await shop.migrate(book('Node', 'book'), 'Page:Node');
      assert.deepEqual(await shop.rows(`SELECT book FROM #node ORDER BY ${ID}`), [[null], ['z'], [null]]);
    });

    it('moves the links of a new collection that loses its back reference while its class is renamed', async (test) => {
      const shop = await shopOn(engine, test);
      await shop.serve(tree('Page', 'parts', 'parent'), PAGES, `UPDATE #page SET parent = 'a' WHERE ${ID} = 'b'`);
      await shop.serve(tree('Node', 'parts'));
      await shop.migrate(tree('Node', 'parts'), 'Page:Node');
      assert.deepEqual(await shop.rows('SELECT shop_node, parts FROM #node_parts_join'), [['a', 'b']]);
    });
  });
}
