import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { packageManager } from '../../../src/core/packages/services.ts';
import { migrator } from '../../../src/data/database/services.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain, domainFiles, shopFiles } from '../../support/domain.ts';
import { createProject, writeFiles } from '../../support/project.ts';

const FOLDER = 'Packages/Acme.Notes/Migrations';
const TABLE = 'acme_notes_domain_model_note';

const FIRST = {
  Note: `@entity() export class Note {
    @identity() title = ''; size: Integer | null = null; obsolete = ''; draftOf: Note | null = null;
    @manyToMany() links = new Collection<Note>(this);
  }`,
};

const SECOND = {
  Note: `@entity() export class Note {
    @identity() @column({ length: 100 }) title = ''; @identity() shelfName = ''; size = 0; shelf: Shelf | null = null;
    isDone = false; at = new Date(); @column({ type: 'text' }) body = ''; data: string[] = []; bytes: Uint8Array = new Uint8Array();
    @manyToMany() links = new Collection<Note>(this);
  }`,
  Shelf: `@entity() export class Shelf { name = ''; }`,
};

const projectOf = (classes, files = {}) => createProject({ ...domainFiles('Acme.Notes', classes, ['Note']), ...files });
const skips = await Promise.all(engines.map(skipWithoutDatabase));

for (const [index, engine] of engines.entries()) {
  describe(`migrations on ${engine}`, { skip: skips[index] }, () => {
    /** Gives a new database, as the function that boots an application on it. */
    async function newDatabase(test) {
      const { settings, drop } = await createDatabase(engine);
      const kernels = [];
      test.after(async () => {
        for (const kernel of kernels) await kernel.shutdown();
        await drop();
      });
      return async (rootPath, context = 'Production', packageKey = 'Acme.Notes') => {
        const application = await bootDomain(rootPath, packageKey, { settings, context });
        const { kernel, request, manager, create } = application;
        kernels.push(kernel);
        return {
          ...application,
          migrator: migrator(kernel),
          generate: () => migrator(kernel).generate(packageManager(kernel).get(packageKey)),
          addNote: (title) => request(() => manager.add(Object.assign(create('Note'), { title }))),
        };
      };
    }

    it('creates and drops every kind of table', async (test) => {
      const shop = await (await newDatabase(test))(createProject(shopFiles), 'Production', 'Acme.Shop');
      await assert.rejects(shop.repository('Product').countAll(), { code: 'DATABASE_STATEMENT', hint: /migration/ });
      const before = await shop.migrator.difference();
      await shop.generate();
      await shop.migrator.migrate();
      assert.deepEqual(await shop.migrator.difference(), []);
      assert.equal(await shop.generate(), undefined);
      await shop.migrator.rollBack();
      assert.deepEqual(await shop.migrator.difference(), before);
    });

    it('changes tables and changes them back, keeping their rows and all that is not ours', async (test) => {
      const boot = await newDatabase(test);
      const [firstPath, secondPath] = [projectOf(FIRST), projectOf(SECOND)];
      const first = await boot(firstPath);
      await first.generate();
      await assert.rejects(first.generate(), { code: 'MIGRATION_INVALID' });
      await first.migrator.migrate();
      await first.request(() => {
        const note = Object.assign(first.create('Note'), { title: 'Kept' });
        note.links.add(note);
        first.manager.add(note);
      });
      await first.database.execute('CREATE TABLE stranger (name VARCHAR(9))');
      await first.database.execute(`CREATE INDEX by_hand ON ${TABLE} (size)`);

      cpSync(join(firstPath, FOLDER), join(secondPath, FOLDER), { recursive: true });
      const second = await boot(secondPath);
      const { file } = await second.generate();
      assert.doesNotMatch(readFileSync(file, 'utf8'), /stranger|DROP INDEX .by_hand/);
      assert.deepEqual(
        (await second.migrator.status()).map(({ state }) => state),
        ['migrated', 'pending'],
      );
      await second.migrator.migrate();
      assert.deepEqual(await second.migrator.difference(), []);
      const [note] = await second.repository('Note').findAll();
      assert.deepEqual(
        [note.title, note.size, note.isDone, note.data, await note.links],
        ['Kept', 0, false, [], [note]],
      );
      assert.deepEqual(
        (await first.migrator.status()).map(({ state }) => state),
        ['migrated', 'missing'],
      );

      await second.migrator.rollBack();
      assert.deepEqual(await first.migrator.difference(), []);
      assert.deepEqual(await first.database.query(`SELECT title FROM ${TABLE}`), [{ title: 'Kept' }]);
    });

    it('only adds in Development, and still generates what Production needs', async (test) => {
      const [development, production] = [await newDatabase(test), await newDatabase(test)];
      await (await development(projectOf(FIRST), 'Development')).addNote('Old');
      const rootPath = projectOf(SECOND);
      const local = await development(rootPath, 'Development');
      assert.equal((await local.repository('Note').findAll())[0].title, 'Old');
      assert.deepEqual(await local.database.query(`SELECT obsolete, size FROM ${TABLE}`), [
        { obsolete: '', size: null },
      ]);
      assert.equal(existsSync(join(rootPath, FOLDER)), false);

      await local.generate();
      const live = await production(rootPath);
      await live.migrator.migrate();
      assert.deepEqual(await live.migrator.difference(), []);
      await local.migrator.migrate();
      await local.addNote('New');
      // What Development could not change by itself makes one more migration, which does Production no harm.
      await local.generate();
      for (const side of [local, live]) await side.migrator.migrate();
      assert.deepEqual([await local.generate(), await live.migrator.difference()], [undefined, []]);
    });

    it('runs each migration once when several applications migrate at once', async (test) => {
      const boot = await newDatabase(test);
      const rootPath = projectOf(FIRST, {
        [`${FOLDER}/Version20260101000000.sql`]: '-- migrate:up\nCREATE TABLE log (entry VARCHAR(9));',
        [`${FOLDER}/Version20260102000000_seed.sql`]: "-- migrate:up\nINSERT INTO log VALUES ('a;?');",
      });
      const applications = [await boot(rootPath), await boot(rootPath), await boot(rootPath)];
      assert.equal((await Promise.all(applications.map((one) => one.migrator.migrate()))).flat().length, 2);
      assert.deepEqual(await applications[0].database.query('SELECT * FROM log'), [{ entry: 'a;?' }]);
      await assert.rejects(applications[0].migrator.rollBack(), { message: /no "-- migrate:down"/ });
    });

    it('migrates an empty database in Development, and names the line that fails', async (test) => {
      const rootPath = projectOf(FIRST, {
        [`${FOLDER}/Version20260101000000.sql`]: '-- migrate:up\nCREATE TABLE log (n INT);',
      });
      const { database, migrator: local } = await (await newDatabase(test))(rootPath, 'Development');
      assert.deepEqual(await database.query('SELECT * FROM log'), []);
      writeFiles(rootPath, {
        [`${FOLDER}/Version20260102000000.sql`]: '-- migrate:up\nINSERT INTO log VALUES (1);\n\nNONSENSE;',
      });
      await assert.rejects(local.migrate(), { code: 'MIGRATION_FAILED', line: 4 });
      assert.deepEqual(await database.query('SELECT * FROM log'), []);
      await local.mark('20260102000000', 'migrated');
      assert.deepEqual(await local.migrate(), []);
    });
  });
}
