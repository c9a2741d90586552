import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { migrator } from '../../../src/data/database/services.ts';
import { buildModels } from '../../../src/data/persistence/model/model-builder.ts';
import { Migrator } from '../../../src/data/database/migrations/migrator.ts';
import { actualSchema } from '../../../src/data/database/schema/actual-schema.ts';
import { entityTables } from '../../../src/data/persistence/model/entity-tables.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain } from '../../support/domain.ts';
import { libraryFiles } from '../../support/library.ts';
import { createProject } from '../../support/project.ts';

const rootPath = createProject(libraryFiles);
const id = (number) => `00000000-0000-4000-8000-0000000000${number}`;
const skips = await Promise.all(engines.map(skipWithoutDatabase));

/** All that a table is, without the names and the order that nobody relies on. */
async function shapesOf(database) {
  const tables = await actualSchema(database.dialect.catalog, await database.open());
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  const shapeOf = ({ columns, primaryKey, indexes, foreignKeys }) => ({
    primaryKey,
    columns: sorted(columns.map(({ name, type, nullable }) => [name, type, nullable])),
    // Flow also indexes the first column of a join table, which its primary key already serves.
    indexes: sorted(
      indexes.filter((one) => one.columns.join() !== primaryKey[0]).map((one) => [one.columns, one.unique]),
    ),
    foreignKeys: sorted(foreignKeys.map(({ name: _name, ...key }) => key)),
  });
  return Object.fromEntries(tables.map((table) => [table.name, shapeOf(table)]));
}

for (const [index, engine] of engines.entries()) {
  describe(`the database that Flow wrote in ${engine}`, { skip: skips[index] }, () => {
    let dump, library, books;

    before(async () => {
      dump = await createDatabase(engine, { flowDump: true });
      library = await bootDomain(rootPath, 'Acme.Library', { settings: dump.settings });
      books = library.repository('Book');
    });

    after(async () => {
      await library?.kernel.shutdown();
      await dump?.drop();
    });

    it('needs no migration, and Development adds nothing to it', async () => {
      assert.deepEqual(await migrator(library.kernel).difference(), []);
      await books.countAll();
      assert.equal(Object.keys(await shapesOf(library.database)).length, 7);
    });

    it('has the table of accounts as its definition describes it', async () => {
      const optional = (type) => ({ type, nullable: true });
      const account = {
        type: class {},
        objectName: 'Neos\\Flow\\Security\\Account',
        identity: ['accountIdentifier', 'authenticationProviderName'],
        properties: {
          accountIdentifier: { type: 'string' },
          authenticationProviderName: { type: 'string' },
          credentialsSource: optional('string'),
          creationDate: { type: 'datetime' },
          expirationDate: optional('datetime'),
          lastSuccessfulAuthenticationDate: optional('datetime'),
          failedAuthenticationCount: optional('integer'),
          roleIdentifiers: optional('simple_array'),
        },
      };
      const expected = entityTables(library.database.dialect, buildModels([account], library.database.dates));
      assert.deepEqual(await new Migrator(library.database, expected, []).difference(), []);
    });

    it('has the tables that we would create', async () => {
      const empty = await createDatabase(engine);
      const fresh = await bootDomain(rootPath, 'Acme.Library', { settings: empty.settings });
      try {
        await fresh.repository('Book').countAll();
        const { millrace_migration: _ledger, ...created } = await shapesOf(fresh.database);
        const written = await shapesOf(library.database);
        assert.ok(Object.keys(created).length >= 5);
        for (const [name, shape] of Object.entries(created)) assert.deepEqual(shape, written[name], name);
      } finally {
        await fresh.kernel.shutdown();
        await empty.drop();
      }
    });

    it('is read', () =>
      library.request(async () => {
        const { title, blurb, pageCount, price, inStock, publishedAt, author, tags, sample } =
          await books.findByIdentifier(id(21));
        assert.deepEqual(
          [title, blurb, pageCount, price, inStock, publishedAt.toISOString(), author.fullName],
          ['Über den Fluß', 'Ein Buch & mehr.', 212, 19.9, true, '2019-03-04T10:30:00.000Z', 'Autorin Zwölf'],
        );
        assert.deepEqual((await tags).map((tag) => tag.label).sort(), ['mills', 'rivers']);
        assert.deepEqual([sample.filename, sample.fileSize], ['Leseprobe 1.txt', 26]);
        const first = await library.repository('Author').findByIdentifier(id('01'));
        assert.deepEqual(
          (await first.books).map((book) => book.blurb),
          [null, 'Second edition.'],
        );
      }));

    it('gets rows in the form that Flow writes', async () => {
      const copy = await library.request(async () => {
        const { tags, ...fields } = await books.findByIdentifier(id(22));
        const book = Object.assign(library.create('Book'), fields);
        book.tags.set(await tags);
        books.add(book);
        return library.manager.identifierOf(book);
      });
      const types = engine === 'sqlite' ? ', typeof(pagecount), typeof(price), typeof(instock)' : '';
      const rowsOf = async (identifier) => {
        const sql = `SELECT *${types} FROM acme_library_domain_model_book
          JOIN acme_library_domain_model_book_tags_join ON library_book = persistence_object_identifier WHERE library_book = ?`;
        return JSON.stringify(await library.database.query(sql, [identifier])).replaceAll(identifier, '');
      };
      assert.match(await rowsOf(copy), /2021-11-30 23:59:59/);
      assert.equal(await rowsOf(copy), await rowsOf(id(22)));
    });
  });
}
