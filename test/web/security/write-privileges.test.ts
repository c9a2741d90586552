import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { PersistenceManager, SecurityContext } from '../../../src/index.ts';
import { NOTE, noteFiles } from '../../support/notes.ts';
import { bootSecured, ENTITY, privileges, securedProject } from '../../support/security.ts';

const FLOWNATIVE = 'Flownative\\Flow\\ExtraPrivileges\\Security\\Authorization\\Privilege\\Entity';
const note = (condition) => ({ matcher: `isType("${NOTE}") && ${condition}` });
const projectWith = (policy) => securedProject({ ...noteFiles, 'Configuration/Policy.yaml': JSON.stringify(policy) });
const REFUSED = { code: 'AUTHENTICATION_REQUIRED' };

describe('entity privileges for writing', () => {
  const rootPath = projectWith({
    privilegeTargets: {
      [ENTITY]: {
        'Acme.Site:Secret': { ...note('property("topic.isSecret") == true'), operations: ['update'] },
        'Acme.Site:Red': { ...note('property("labels.name") == "red"'), operations: ['update'] },
        'Acme.Site:Drafts': note('property("isDraft") == true'),
      },
      'Millrace\\EntityCreatePrivilege': {
        'Acme.Site:Memos': { matcher: 'isType("Acme\\Site\\Domain\\Model\\Memo")' },
      },
      [`${FLOWNATIVE}\\UpdatePrivilege`]: { 'Acme.Site:High': note('property("rank") > 5') },
      [`${FLOWNATIVE}\\DeletePrivilege`]: { 'Acme.Site:Kept': note('property("title") == "kept"') },
    },
    roles: { 'Acme.Site:Chief': privileges({ 'Acme.Site:High': 'GRANT' }) },
  });
  let application, persistence;
  const add = (name, fields = {}) => {
    const entity = Object.assign(new (persistence.entityType(`Acme\\Site\\Domain\\Model\\${name}`).type)(), fields);
    persistence.add(entity);
    return entity;
  };
  /** Stores what `create` gives, and has a visitor do something with it. */
  const visit = async (create, work, actor = {}) => {
    const entity = await application.run(create);
    const find = () => persistence.findByIdentifier(entity.constructor, persistence.identifierOf(entity));
    return application.runAs(actor, async () => work(await find()));
  };
  const change = (fields) => (entity) => persistence.update(Object.assign(entity, fields));

  before(async () => {
    application = await bootSecured(rootPath);
    persistence = application.get(PersistenceManager);
  });
  after(() => application?.shutdown());

  it('refuse to create what they match, and write nothing else of that commit', async () => {
    const count = () => application.run(() => persistence.createQuery(NOTE).count());
    const before = await count();
    await assert.rejects(
      application.runAs({}, () => [add('Note'), add('Memo')]),
      REFUSED,
    );
    assert.equal(await count(), before);
  });

  it('cover only the operations that they name', async () => {
    await application.runAs({}, () => add('Note', { isDraft: true, rank: 9 }));
    await visit(() => add('Memo', { title: 'kept' }), change({ rank: 1 }));
    await visit(
      () => add('Note', { rank: 9 }),
      (one) => persistence.remove(one),
    );
    await assert.rejects(
      visit(
        () => add('Note', { title: 'kept' }),
        (one) => persistence.remove(one),
      ),
      REFUSED,
    );
  });

  it('judge a change by the state before and after', async () => {
    await assert.rejects(
      visit(() => add('Note', { rank: 9 }), change({ rank: 1 })),
      REFUSED,
    );
    await assert.rejects(
      visit(() => add('Note', { rank: 1 }), change({ rank: 9 })),
      REFUSED,
    );
    await visit(() => add('Note', { rank: 9 }), change({ rank: 1 }), { roles: ['Acme.Site:Chief'] });
  });

  it('judge the entities that a change of a related one moves in or out', async () => {
    const topicWith = (isSecret) => () => add('Note', { topic: add('Topic', { isSecret }) }).topic;
    await assert.rejects(visit(topicWith(true), change({ isSecret: false })), REFUSED);
    await assert.rejects(visit(topicWith(false), change({ isSecret: true })), REFUSED);
    await visit(topicWith(true), change({ name: 'renamed' }));
  });

  it('judge the links of a join table, also where they go with a removed entity', async () => {
    const paint = (one) => (one.labels.add(add('Label', { name: 'red' })), persistence.update(one), one);
    await assert.rejects(
      visit(() => add('Note'), paint),
      REFUSED,
    );
    const redLabel = () => paint(add('Note')).labels.toArray()[0];
    await assert.rejects(
      visit(redLabel, (label) => persistence.remove(label)),
      REFUSED,
    );
  });

  it('let a block write what it commits itself', () =>
    application.runAs({}, () =>
      application.get(SecurityContext).withoutAuthorizationChecks(() => (add('Memo'), persistence.persistAll())),
    ));

  it('stop the boot for an operation that does not exist', async () => {
    const target = { ...note('true'), operations: ['write'] };
    const booting = bootSecured(projectWith({ privilegeTargets: { [ENTITY]: { 'Acme.Site:All': target } } }));
    await assert.rejects(booting, { code: 'POLICY_INVALID', message: /read, create, update, delete/ });
  });
});
