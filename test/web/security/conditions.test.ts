import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { PersistenceManager, SecurityContext } from '../../../src/index.ts';
import { checkFolder } from '../../support/checked-project.ts';
import { bootSecured, ENTITY, METHOD, privileges, securedProject } from '../../support/security.ts';

const DESK = 'Acme\\Site\\Desk';
const model = (name) => `Acme\\Site\\Domain\\Model\\${name}`;
const targets = (matchers) =>
  Object.fromEntries(Object.entries(matchers).map(([name, matcher]) => [`Acme.Site:${name}`, { matcher }]));

const MODELS = {
  'Classes/Domain/Model/Folder.ts': `import { Collection, Ref, entity, manyToMany, oneToMany } from 'millrace';
    @entity() export class Seal { isSecret = true; name = 'state'; }
    @entity() export class Folder {
      title = '';
      seal: Seal | null = null;
      spare = new Ref<Seal | null>();
      @manyToMany() stamps = new Collection<Seal>(this);
      @oneToMany() marks: Seal[] = [];
      parent: Folder | null = null;
      get isParentSealed() { return Boolean(this.parent?.seal); }
    }
    @entity() export class Binder extends Folder { isLocked = false; }`,
};

describe('conditions and hidden entities', () => {
  const CONDITIONS = {
    plain: 'folder.seal != null',
    lazy: 'folder.spare.name == "state"',
    collection: 'folder.stamps.length > 0',
    array: 'folder.marks.length > 0',
    deep: 'folder.parent.seal.name == "state"',
    getter: 'folder.parentSealed == true',
  };
  const names = Object.keys(CONDITIONS);
  const rootPath = securedProject({
    ...MODELS,
    'Configuration/Policy.yaml': JSON.stringify({
      privilegeTargets: {
        [ENTITY]: targets({ Seals: `isType("${model('Seal')}") && property("isSecret") == true` }),
        [METHOD]: targets(
          Object.fromEntries(names.map((name) => [name, `method(${DESK}->${name}(Later)?(${CONDITIONS[name]}))`])),
        ),
      },
    }),
    'Classes/Desk.ts': `import type { Folder } from './Domain/Model/Folder.ts';
      export class Desk { ${names.map((name) => `${name}(folder: Folder) {} async ${name}Later(folder: Folder) {}`).join('\n')} }`,
  });
  let application, persistence, desk;
  const find = async (title) => {
    const query = persistence.createQuery(model('Folder'));
    return query.matching(query.equals('title', title)).execute().first();
  };
  const unchecked = (block) => application.get(SecurityContext).withoutAuthorizationChecks(block);
  const contentOf = async ({ seal, spare, stamps, marks, parent }) => [
    seal,
    await spare,
    await stamps,
    marks,
    parent.seal,
  ];

  before(async () => {
    application = await bootSecured(rootPath);
    [persistence, desk] = [application.get(PersistenceManager), application.get(DESK)];
    await application.run(() => {
      const add = (name, fields?) => {
        const entity = Object.assign(new (persistence.entityType(model(name)).type)(), fields);
        persistence.add(entity);
        return entity;
      };
      const seal = add('Seal');
      const sealed = add('Folder', { title: 'sealed', seal, marks: [seal], parent: add('Folder', { seal }) });
      sealed.spare.set(seal);
      sealed.stamps.add(seal);
      add('Folder', { title: 'open', parent: add('Folder') });
    });
  });
  after(() => application?.shutdown());

  for (const name of names) {
    it(`judge ${CONDITIONS[name]} by what is stored, and leave it hidden`, async () => {
      for (const method of [name, `${name}Later`]) {
        await application.runAs({}, async () => {
          const [sealed, open] = [await find('sealed'), await find('open')];
          if (method === name) await Promise.all([sealed, open].map(contentOf));
          await desk[method](open);
          await assert.rejects(async () => desk[method](sealed), { code: 'AUTHENTICATION_REQUIRED' });
          assert.deepEqual(await contentOf(sealed), [null, null, [], [], null]);
        });
      }
    });
  }

  it('leave whole what a block gives, until a checked query gives the same entity', () =>
    application.runAs({}, async () => {
      const sealed = await unchecked(() => find('sealed'));
      await find('open');
      assert.equal(sealed.marks.length, 1);
      assert.equal(await find('sealed'), sealed);
      assert.deepEqual(await contentOf(sealed), [null, null, [], [], null]);
    }));

  it('never write away what they have taken out of a relation, even after a rollback', async () => {
    await application.runAs({}, async () => {
      const sealed = await unchecked(() => find('sealed'));
      const failing = persistence.transaction(async () => {
        persistence.update(await find('sealed'));
        throw new Error('undo');
      });
      await assert.rejects(failing, /undo/);
      persistence.update(sealed);
      await persistence.persistAll();
      persistence.update(await find('sealed'));
      assert.deepEqual(sealed.marks, []);
    });
    const content = await application.run(async () => contentOf(await find('sealed')));
    assert.equal(content.flat().filter(Boolean).length, 5);
  });
});

describe('a condition that names what does not exist', () => {
  const rootPath = securedProject({
    ...MODELS,
    'Configuration/Settings.yaml': "Neos: { Flow: { aop: { globalObjects: { desk: 'Acme\\Site\\Desk' } } } }",
    'Configuration/Policy.yaml': JSON.stringify({
      privilegeTargets: {
        [ENTITY]: targets({
          Global: `isType("${model('Seal')}") && property("name") == "context.desk.ownr"`,
          Nothing: `isType("${model('Seal')}") && isType("${model('Folder')}")`,
        }),
        [METHOD]: targets({
          Typo: `method(${DESK}->typo(folder.titel == "x"))`,
          Account: `method(${DESK}->party(folder.title == current.securityContext.acount))`,
          Untyped: `method(${DESK}->untyped(thing.titel == "x"))`,
          Named: `method(${DESK}->(edit|remove)(folder.title == "x"))`,
          Nowhere: `method(${DESK}->file.*(fodler.title == "x"))`,
          Pattern: `method(${DESK}->show.*(folder.title == "x"))`,
          Subclass: `method(${DESK}->open(folder.locked == true))`,
          Whole: 'method(Acme\\Site\\Till->.*())',
        }),
      },
      roles: { 'Acme.Site:Admin': privileges({ 'Acme.Site:Typo': 'GRANT' }) },
    }),
    'Classes/Till.ts': 'export class Till { open() {} refund = () => {}; }',
    'Classes/Desk.ts': `import type { Folder } from './Domain/Model/Folder.ts';
      export class Desk {
        owner = 'ann';
        typo(folder: Folder) {} party(folder: Folder) {} untyped(thing: unknown) {} open(folder: Folder) {}
        edit(folder: Folder) {} remove(item: Folder) {} fileAway(folder: Folder) {}
        showOne(folder: Folder) {} showOther(item: Folder) {} showAll() {}
      }`,
  });
  let application, persistence, desk, folder;

  before(async () => {
    application = await bootSecured(rootPath);
    [persistence, desk] = [application.get(PersistenceManager), application.get(DESK)];
    folder = new (persistence.entityType(model('Folder')).type)();
  });
  after(() => application?.shutdown());

  it('refuses the call, unless the answer could make no difference', async () => {
    await application.runAs({}, () => {
      for (const method of ['typo', 'party', 'untyped', 'remove', 'fileAway']) {
        assert.throws(() => desk[method](folder), { code: 'AUTHENTICATION_REQUIRED', hint: /does not have/ }, method);
      }
    });
    await application.runAs({ roles: ['Acme.Site:Admin'] }, () => desk.typo(folder));
  });

  it('is not one with a key that plain data lacks, a property of a subclass, or a pattern that chooses by argument', () =>
    application.runAs({}, () => {
      desk.untyped({});
      for (const method of ['open', 'edit', 'showAll']) desk[method](folder);
    }));

  it('hides all entities that its target may match', async () => {
    await application.run(() => persistence.add(new (persistence.entityType(model('Seal')).type)()));
    assert.equal(await application.runAs({}, () => persistence.createQuery(model('Seal')).count()), 0);
  });

  it('is a problem in check, as are a function in a field and a target without entities', async () => {
    const { findings } = (await checkFolder(rootPath)).report;
    const found = findings
      .filter(({ code }) => code === 'POLICY_INVALID')
      .map(({ severity, message }) => `${severity} ${/"Acme.Site:(\w+)"/.exec(message)![1]}`);
    const errors = ['Account', 'Global', 'Named', 'Nowhere', 'Typo'].map((name) => `error ${name}`);
    assert.deepEqual(found.sort(), [...errors, 'warning Nothing', 'warning Pattern', 'warning Whole']);
  });
});
