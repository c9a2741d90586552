import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { PersistenceManager, SecurityContext } from '../../../src/index.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { noteFiles, NOTE, OTHERS_NOTES } from '../../support/notes.ts';
import { addAccount, bootSecured, ENTITY, privileges, securedProject } from '../../support/security.ts';

const note = (condition) => `isType("${NOTE}") && ${condition}`;

/** Each matcher with the titles that it hides from the account `ann`. */
const CASES = {
  Drafts: [note('TRUE == property("isDraft")'), 'b'],
  Others: [OTHERS_NOTES, 'c'],
  All: [`isType("\\${NOTE}")`, 'abcd'],
  Subclass: ['isType("Acme\\Site\\Domain\\Model\\Memo") && property("audience") == "all"', 'd'],
  NotSubclass: [note('!isType("Acme\\Site\\Domain\\Model\\Memo")'), 'abc'],
  Related: [note('property("topic.isSecret") == true'), 'c'],
  RelatedOther: [note('property("topic.name").notEquals("open")'), 'c'],
  Orphans: [note('property("topic") == NULL'), 'd'],
  Range: [note('(2 < property("rank") && property("rank").lessOrEqual(3) || property("rank") < -1)'), 'c'],
  List: [note('property("title").in(["a", "it\'s", "d"])'), 'ad'],
  Like: [note('property("topic.name").like("op%")'), 'ab'],
  Dated: [note('property("date") > "2025-06-01"'), 'a'],
  Members: [note('property("labels.name") == "red"'), 'a'],
  Awaited: [note('property("labels").contains("context.reader.favourite")'), 'a'],
  AwaitedList: [note('property("topic").in("context.reader.topics") && property("topic") != null'), 'c'],
  EmptyColumn: [note('property("owner") != "context.securityContext.account"'), 'bcd'],
  Unknown: [note('property("rank") > "context.reader.nothing"'), 'abcd'],
  Topics: ['isType("Acme\\Site\\Domain\\Model\\Topic") && property("isSecret") == 1', ''],
};
const names = Object.keys(CASES);
const grants = (granted) => privileges(Object.fromEntries(granted.map((name) => [`Acme.Site:${name}`, 'GRANT'])));

const rootPath = securedProject({
  ...noteFiles,
  'Configuration/Settings.yaml': "Neos: { Flow: { aop: { globalObjects: { reader: 'Acme\\Site\\Reader' } } } }",
  'Configuration/Policy.yaml': JSON.stringify({
    privilegeTargets: {
      [ENTITY]: Object.fromEntries(names.map((name) => [`Acme.Site:${name}`, { matcher: CASES[name][0] }])),
    },
    roles: {
      ...Object.fromEntries(
        names.map((name) => [`Acme.Site:Lacks${name}`, grants(names.filter((other) => other !== name))]),
      ),
      'Acme.Site:Admin': grants(names),
      'Acme.Site:Barred': privileges({ 'Acme.Site:Drafts': 'DENY' }),
    },
  }),
  'Classes/Reader.ts': `import { LabelRepository } from './Domain/Repository/LabelRepository.ts';
    import { TopicRepository } from './Domain/Repository/TopicRepository.ts';
    export class Reader {
      constructor(private readonly labels: LabelRepository, private readonly allTopics: TopicRepository) {}
      getFavourite() { return this.labels.findOneBy({ name: 'red' }); }
      get topics() { return this.allTopics.findBy({ isSecret: true }); }
    }`,
  'Classes/Controller/NoteController.ts': `import { ActionController, type Account } from 'millrace';
    import type { Note } from '../Domain/Model/Note.ts';
    export class NoteController extends ActionController {
      showAction(note: Note) { return note.title; }
      ownerAction(account: Account) { return { account }; }
    }`,
});
const skips = await Promise.all(engines.map(skipWithoutDatabase));
const titles = (notes) =>
  notes
    .map(({ title }) => title)
    .sort()
    .join('');

for (const [index, engine] of engines.entries()) {
  describe(`entity privileges on ${engine}`, { skip: skips[index] }, () => {
    let database, application, persistence, notes, topics, ann, draftId;
    const lacking = (name) => ({ roles: [`Acme.Site:Lacks${name}`] });

    before(async () => {
      database = await createDatabase(engine);
      application = await bootSecured(rootPath, undefined, { settings: database.settings });
      persistence = application.get(PersistenceManager);
      [notes, topics] = ['Note', 'Topic'].map((name) =>
        application.get(`Acme\\Site\\Domain\\Repository\\${name}Repository`),
      );
      ann = await addAccount(application, 'ann');
      const bob = await addAccount(application, 'bob');
      await application.run(() => {
        const add = (name, fields) => {
          const entity = Object.assign(
            new (persistence.entityType(`Acme\\Site\\Domain\\Model\\${name}`).type)(),
            fields,
          );
          persistence.add(entity);
          return entity;
        };
        const [open, secret] = [add('Topic', { name: 'open' }), add('Topic', { name: 'secret', isSecret: true })];
        add('Note', { title: 'a', rank: 1, topic: open, owner: ann, date: new Date('2026-01-01') }).labels.add(
          add('Label', { name: 'red' }),
        );
        draftId = persistence.identifierOf(add('Note', { title: 'b', rank: 2, topic: open, isDraft: true }));
        add('Note', { title: 'c', rank: 3, topic: secret, owner: bob });
        add('Memo', { title: 'd', rank: 4 });
      });
    });

    after(async () => {
      await application?.shutdown();
      await database?.drop();
    });

    for (const [name, [matcher, hidden]] of Object.entries(CASES)) {
      it(matcher, async () => {
        await application.run(() => persistence.update(Object.assign(ann, { roleIdentifiers: lacking(name).roles })));
        const expected = [...'abcd'].filter((title) => !hidden.includes(title)).join('');
        const seen = await application.runAs({ account: ann }, async () => [
          titles(await notes.findAll()),
          await notes.countAll(),
        ]);
        assert.deepEqual(seen, [expected, expected.length]);
      });
    }

    it('hide from lookups, collections, plain relations and conditions through them', async () => {
      await application.runAs(lacking('Drafts'), async () => {
        assert.equal(await notes.findByIdentifier(draftId), null);
        assert.equal(titles(await (await topics.findOneBy({ name: 'open' })).notes), 'a');
        assert.equal(await topics.countBy({ 'notes.title': 'b' }), 0);
      });
      await application.runAs(lacking('Topics'), async () =>
        assert.equal((await notes.findOneBy({ title: 'c' })).topic, null),
      );
    });

    it('make a hidden argument a 404, and let a DENY win', async () => {
      const statusFor = async (...roles) =>
        (await application.browser({ roles }).open(`/note/show?note=${draftId}`)).status;
      assert.deepEqual(
        [await statusFor(), await statusFor('Acme.Site:Admin'), await statusFor('Acme.Site:Admin', 'Acme.Site:Barred')],
        [404, 200, 404],
      );
    });

    it('are lifted for a block and for commands, and hold again afterwards', async () => {
      await application.runAs({}, async () => {
        assert.equal(
          titles(await application.get(SecurityContext).withoutAuthorizationChecks(() => notes.findAll())),
          'abcd',
        );
        assert.equal(await notes.findByIdentifier(draftId), null);
      });
      assert.equal(await application.run(() => notes.countAll()), 4);
    });

    it('leave an account usable as an argument, whose hash stays out of JSON', async () => {
      const { account } = (
        await application.browser().open(`/note/owner?account=${persistence.identifierOf(ann)}`)
      ).json();
      assert.deepEqual([account.accountIdentifier, account.credentialsSource], ['ann', undefined]);
    });
  });
}
