import assert from 'node:assert/strict';
import { join } from 'node:path';
import { it } from 'node:test';
import { temporaryFolder, writeFiles } from '../../../../test/support/project.ts';
import { dialects } from '../dialects/dialects.ts';
import { findMigrations, readMigration } from './migration-files.ts';

function read(content, engine = 'sqlite') {
  const folder = temporaryFolder();
  writeFiles(folder, { 'migration.sql': content });
  return readMigration(join(folder, 'migration.sql'), dialects[engine]);
}

const sqlOf = (text, engine) => read(`-- migrate:up\n${text}`, engine).up.map(({ sql }) => sql);

it('splits at semicolons outside of quotes, comments and bodies', () => {
  assert.deepEqual(sqlOf("A 'x;''y' /* ; */; -- it's;\nB -- end"), ["A 'x;''y' /* ; */", 'B -- end']);
  assert.deepEqual(sqlOf("A 'x\\';y'; B", 'mariadb'), ["A 'x\\';y'", 'B']);
  const body = 'CREATE FUNCTION f() AS $b$ BEGIN a; END $b$';
  assert.deepEqual(sqlOf(`${body}; B`, 'postgresql'), [body, 'B']);
  const trigger = 'CREATE TRIGGER t AFTER INSERT ON a BEGIN\n  UPDATE b SET c = CASE WHEN d THEN 1 END;\nEND';
  assert.deepEqual(sqlOf(`${trigger};\nB;`), [trigger, 'B']);
});

it('counts lines, whatever the encoding and the line ends', () => {
  const text = '\uFEFF-- Why\r\n-- migrate:up\r\nA\r\n;\r\n\r\nB;\r\n-- migrate:down\r\nC;';
  for (const encoding of ['utf8', 'utf16le']) {
    const { up, down } = read(Buffer.from(text, encoding));
    assert.deepEqual(
      [...up, ...down].map(({ line }) => line),
      [3, 6, 8],
    );
  }
});

it('refuses statements that are in no section', () => {
  for (const text of [
    '',
    'A;',
    'A;\n-- migrate:up',
    '-- migrate:down\n-- migrate:up',
    '-- migrate:up\n-- migrate:dwn\nA',
  ]) {
    assert.throws(() => read(text), { code: 'MIGRATION_INVALID', file: /migration\.sql$/ });
  }
});

it("finds the engine's migrations in order, and refuses a version that is there twice", () => {
  const path = temporaryFolder();
  const files = [
    'Version20260102000000.sql',
    'Mysql/Version20260101000000.sql',
    'Mysql/Version1.php',
    'Sqlite/Version20260102000000.sql',
  ];
  writeFiles(join(path, 'Migrations'), Object.fromEntries(files.map((file) => [file, ''])));
  const find = (engine) => findMigrations([{ key: 'Acme.Blog', path }], dialects[engine]).map(({ version }) => version);
  assert.deepEqual(find('mariadb'), ['20260101000000', '20260102000000']);
  assert.throws(() => find('sqlite'), { message: /has the same version/ });
});
