import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { bootDomain, domainFiles } from '../../support/domain.ts';
import { createProject } from '../../support/project.ts';

const boot = (fields, files = {}, settings = {}) => {
  const classes = { Note: `@entity() export class Note {\n${fields}\n}`, Plain: 'export class Plain {}' };
  return bootDomain(createProject({ ...domainFiles('Acme.Notes', classes, ['Note']), ...files }), 'Acme.Notes', {
    settings,
  });
};

for (const [fields, message] of [
  ['lookup = new Map<string, string>();', /Note\.lookup is of the type Map/],
  ['plain: Plain | null = null;', /Note\.plain is of the type/],
  ['mixed: string | number = 1;', /Note\.mixed is of the type/],
  ['notes = new Collection<Note>(this);', /Note\.notes holds many entities/],
  ['@manyToOne() title = "";', /Note\.title is a relation, but/],
  ['@oneToMany({ mappedBy: "prent" }) notes: Note[] = []; parent: Note | null = null;', /Did you mean "parent"/],
  ['title = ""; Title = "";', /The column title of .*Note\.Title is taken/],
  ['@identifier() id: Integer = 0;', /is not a string/],
]) {
  it(`stops the boot at the line of ${fields}`, () =>
    assert.rejects(boot(fields), (error) => {
      assert.deepEqual([error.code, error.file.endsWith('Note.ts'), error.line >= 4], ['ENTITY_MAPPING', true, true]);
      assert.match(error.message, message);
      return true;
    }));
}

it('creates the SQLite file on first use, and honours default orderings and the time zone', async () => {
  const repository = `import { Repository } from 'millrace';
    import type { Note } from '../Model/Note.ts';
    export class NoteRepository extends Repository<Note> { protected override defaultOrderings = { at: 'DESC' } as const; }`;
  const notes = await boot(
    'at = new Date();',
    { 'Packages/Acme.Notes/Classes/Domain/Repository/NoteRepository.ts': repository },
    { Neos: { Flow: { persistence: { timeZone: 'Europe/Berlin' } } } },
  );
  const file = join(notes.kernel.dataPath, 'Persistent/Database.sqlite');
  assert.equal(existsSync(file), false);
  const dates = [new Date('2026-01-01T12:00:00Z'), new Date('2026-07-01T12:00:00Z')];
  await notes.request(() => dates.map((at) => notes.manager.add(Object.assign(notes.create('Note'), { at }))));
  assert.deepEqual(
    (await notes.repository('Note').findAll()).map((note) => note.at),
    dates.toReversed(),
  );
  const rows = await notes.database.query('SELECT at FROM acme_notes_domain_model_note ORDER BY at');
  assert.deepEqual(rows, [{ at: '2026-01-01 13:00:00' }, { at: '2026-07-01 14:00:00' }]);
  await notes.kernel.shutdown();
  assert.equal(existsSync(file), true);
});
