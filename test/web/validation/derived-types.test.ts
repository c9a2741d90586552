import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { createSite } from '../../support/web.ts';

const WITH_SUBJECT = {
  pick: "Pick<Ticket, 'subject'>",
  omit: "Omit<Ticket, 'mail'>",
  partial: 'Partial<Ticket>',
  required: "Readonly<Required<Partial<Pick<Ticket, 'subject'>>>>",
  both: "Pick<Ticket, 'subject'> & { note?: string }",
  indexed: "{ subject: Ticket['subject'] }",
  derived: 'Derived',
  generic: 'Without<Ticket>',
  either: "Pick<Ticket, 'mail'> | Pick<Ticket, 'subject'>",
};

const action = (name: string, type: string, allowed = 'allowAllProperties()'): string => `
  initialize${name[0]!.toUpperCase()}${name.slice(1)}Action() { this.mapping('v').${allowed}; }
  @mapRequestBody('v') ${name}Action(v: ${type}) { return { v }; }`;

const rootPath = createSite({
  'Classes/Controller/DeskController.ts': `
    import { ActionController, entity, identifier, mapRequestBody, validate } from 'millrace';
    @entity() export class Ticket { @validate('NotEmpty') subject = ''; @validate('EmailAddress') mail = ''; }
    interface Derived extends Pick<Ticket, 'subject'> {}
    type Without<T> = Omit<T, 'mail'>;
    export class Contact {
      name!: string; phone!: string | null; note?: string; tags: string[] = []; source: string;
      constructor() { this.source = 'web'; }
    }
    @entity() export class Reply { @identifier() id!: string; text!: string; ticket!: Ticket; sent!: Date; }
    export class Box<T> { content!: T; }
    export class DeskController extends ActionController {
      ${Object.entries(WITH_SUBJECT)
        .map(([name, type]) => action(name, type))
        .join('')}
      ${action('list', "Pick<Ticket, 'mail'>[]", "allowProperties('*.mail')")}
      ${action('mail', "Ticket['mail'][]")}
      ${action('text', "(Ticket['mail'] | string)[]")}
      ${action('box', 'Box<number>')}
      ${action('contact', 'Contact')}
      ${action('phone', 'Contact', "allowProperties('phone')")}
      ${action('reply', 'Reply')}
      ${action('listedReply', 'Reply', "allowProperties('text', 'ticket')")}
    }`,
});
const app = await TestApplication.boot({ rootPath });
after(() => app.shutdown());

const browser = app.browser({ headers: { accept: 'application/json' } });

async function send(name: string, json: unknown) {
  return (await browser.open(`/desk/${name}`, { json })).json();
}

async function faultsOf(name: string, body: unknown): Promise<string[]> {
  const answer = await send(name, body);
  assert.ok(answer.v ?? answer.errors, JSON.stringify(answer));
  return Object.keys(answer.errors ?? {});
}

for (const [name, type] of Object.entries(WITH_SUBJECT)) {
  test(`${type} has the rules of the property`, async () => {
    assert.deepEqual(await faultsOf(name, { subject: 'Printer' }), []);
    assert.deepEqual(await faultsOf(name, { subject: '' }), ['v.subject']);
  });
}

test('Partial lets a property be left out, but not be null', async () => {
  assert.deepEqual(await faultsOf('partial', {}), []);
  assert.deepEqual(await faultsOf('partial', { subject: null }), ['v.subject']);
});

test('rules reach into lists, and hold only where the whole type has them', async () => {
  assert.deepEqual(await faultsOf('list', [{ mail: 'a@example.org' }, { mail: 'a' }]), ['v.1.mail']);
  assert.deepEqual(await faultsOf('mail', ['a']), ['v.0']);
  assert.deepEqual(await faultsOf('text', ['a']), []);
});

test('a field of a class that would stay without a value must be sent', async () => {
  assert.deepEqual(await faultsOf('contact', { note: 'a' }), ['v.name']);
  assert.deepEqual((await send('contact', { name: 'Ann' })).v, { name: 'Ann', phone: null, tags: [], source: 'web' });
});

test("what input is not asked for is the action's to fill", async () => {
  assert.deepEqual(await faultsOf('phone', { phone: '1' }), []);
  assert.deepEqual(await faultsOf('reply', {}), ['v.text']);
  assert.deepEqual(await faultsOf('listedReply', { text: 'a' }), ['v.ticket']);
});

test('a generic class is mapped with its type arguments', async () => {
  assert.deepEqual((await send('box', { content: '3' })).v, { content: 3 });
  assert.deepEqual(await faultsOf('box', { content: 'three' }), ['v.content']);
});
