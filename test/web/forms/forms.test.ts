import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { resourceMaintenance } from '../../../src/data/resources/services.ts';
import { launchChromium, skipWithoutChromium } from '../../support/browser.ts';
import { bootJournal, storedEntries } from '../../support/journal.ts';

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==',
  'base64',
);

async function start(context, settings?) {
  const application = await bootJournal(settings);
  context.after(() => application.shutdown());
  const browser = application.browser();
  return { application, browser, form: await browser.open('/entry/new'), stored: () => storedEntries(application) };
}

const filesOf = ({ kernel }, pattern = /^[\da-f]{40}$/) =>
  readdirSync(kernel.dataPath, { recursive: true, withFileTypes: true }).filter(({ name }) => pattern.test(name));
const valueOf = (page, name) => page.attributes(`[name="${name}"]`, 'value')[0];

/** Sends a form's hidden fields with fields that it does not have. */
function forge(browser, page, fields) {
  const [names, values] = ['name', 'value'].map((attribute) => page.attributes('[type=hidden]', attribute));
  const body = new URLSearchParams({ ...Object.fromEntries(names.map((name, i) => [name, values[i]])), ...fields });
  return browser.open(page.attributes('form', 'action')[0], { method: 'POST', body });
}

test('a form creates an entity from fields of every kind, and shows it for editing', async (context) => {
  const { form, stored } = await start(context);
  const saved = await form.submit('form', {
    'entry[title]': 'Tea & "cake"',
    'entry[text]': '\r\n</textarea>',
    'entry[rating]': 4,
    'entry[day]': '2026-02-28',
    'entry[author][name]': 'Kim',
    'entry[mood]': 'sad',
    'entry[topic]': 'tea',
    'entry[tags]': form.attributes('#cake', 'value'),
    'entry[image]': new File([PIXEL], 'dot.png'),
  });
  const expected = {
    title: 'Tea & "cake"',
    text: '\r\n</textarea>',
    rating: 4,
    day: new Date(2026, 1, 28).toJSON(),
    isPublic: false,
    isApproved: false,
    mood: 'sad',
    author: 'Kim',
    topic: 'tea',
    tags: ['cake'],
    image: 'dot.png',
    files: [],
  };
  assert.deepEqual(saved.texts('.flashmessages li'), ['Saved']);
  assert.deepEqual(await stored(), [expected]);

  const unchanged = await saved.submit('form');
  assert.deepEqual(await stored(), [expected]);

  await unchanged.submit('form', {
    'entry[tags]': [],
    'entry[topic]': 'None',
    'entry[rating]': '',
    'entry[isPublic]': true,
  });
  const { topic: _topic, ...rest } = expected;
  assert.deepEqual(await stored(), [{ ...rest, tags: [], rating: null, isPublic: true }]);
});

test('a form that fails comes back with what was typed and every error, and saves nothing', async (context) => {
  const { form, stored } = await start(context);
  const saved = await form.submit('form', {
    'entry[title]': 'Good',
    'entry[author][name]': 'Kim',
    'entry[isPublic]': true,
  });
  const before = await stored();
  const failed = await saved.submit('form', {
    'entry[title]': '<',
    'entry[rating]': 'many',
    'entry[author][name]': 'Much too long',
    'entry[isPublic]': false,
    'entry[mood]': 'sad',
    'entry[topic]': 'cake',
    'entry[tags]': form.attributes('#tea', 'value'),
    pin: '4711',
  });
  assert.equal(failed.status, 400);
  assert.deepEqual(failed.texts('.error'), [
    'entry.title: Use 3 or more characters.',
    'entry.rating: Enter a whole number.',
    'entry.author.name: Use 10 or fewer characters.',
  ]);
  assert.match(failed.texts('.flashmessages-error')[0], /^Some entries are not valid/);
  assert.deepEqual([saved.texts('h2'), failed.texts('h2')], [[], ['Not saved']]);
  assert.deepEqual(failed.attributes('.f3-form-error[aria-invalid]', 'value'), ['<', 'many', 'Much too long']);
  assert.deepEqual(failed.attributes('#title', 'class'), ['wide f3-form-error']);
  assert.deepEqual(failed.attributes('[checked]', 'value'), ['sad', ...form.attributes('#tea', 'value')]);
  assert.deepEqual(failed.texts('[selected]'), ['cake']);
  assert.equal(valueOf(failed, 'pin'), '');
  assert.deepEqual(await stored(), before);

  await failed.submit('form', { 'entry[title]': 'Better', 'entry[rating]': 2, 'entry[author][name]': 'Lee' });
  const changes = {
    title: 'Better',
    rating: 2,
    author: 'Lee',
    isPublic: false,
    mood: 'sad',
    topic: 'cake',
    tags: ['tea'],
  };
  assert.deepEqual(await stored(), [{ ...before[0], ...changes }]);
});

test("the errors are in the visitor's language", async (context) => {
  const { application } = await start(context);
  const form = await application.browser({ headers: { 'accept-language': 'de-CH' } }).open('/entry/new');
  const failed = await form.submit('form', { 'entry[title]': 'x' });
  assert.deepEqual(failed.texts('.error'), ['entry.title: Verwenden Sie mindestens 3 Zeichen.']);
  // This page shows no flash messages, and the one about its errors is not kept for the next.
  assert.equal(failed.headers.get('set-cookie'), null);
});

test('of several forms with the same fields, only the one that was sent has failed', async (context) => {
  const { browser, form } = await start(context);
  for (const title of ['One', 'Two']) await form.submit('form', { 'entry[title]': title });
  const page = await browser.open('/entry/index');
  for (const id of ['form-', 'form-Two']) {
    const failed = await page.submit(`#${id}`, { 'entry[title]': 'x' });
    assert.equal(failed.attributes('[value=x]', 'name').length, 1);
    assert.deepEqual([failed.texts('.error').length, failed.texts(`#${id} .error`).length], [1, 1]);
  }
});

test('a form writes only its own fields, on its own entity', async (context) => {
  const { browser, form, stored } = await start(context);
  const mine = await form.submit('form', { 'entry[title]': 'Mine' });
  const other = await form.submit('form', { 'entry[title]': 'Other' });
  const before = await stored();
  const refusals = [
    [mine, { 'entry[isApproved]': '1' }, /entry.isApproved.* may not be set/],
    [mine, { 'entry[__identity]': valueOf(other, 'entry[__identity]') }, /may not be changed/],
    [form, { 'entry[__identity]': valueOf(other, 'entry[__identity]') }, /may not be changed/],
    [mine, { 'entry[topic][name]': 'new' }, /entry.topic.name.* may not be set/],
    [mine, { __trustedProperties: valueOf(form, '__referrer') }, /signature of .*__trustedProperties/],
    [mine, { __referrer: 'x.y' }, /signature of .*__referrer/],
    [mine, { 'entry[image][originallySubmittedResource][__identity]': 'x.y' }, /signature of .*originallySubmitted/],
  ] as const;
  for (const [page, fields, cause] of refusals) {
    const refused = await forge(browser, page, { 'entry[title]': 'Changed', ...fields });
    assert.equal(refused.status, 400);
    assert.match(refused.texts('h1')[0], cause);
  }
  assert.deepEqual(await stored(), before);
});

test('a list where a text belongs is an error at its field', async (context) => {
  const { browser, form } = await start(context);
  const failed = await forge(browser, form, { 'entry[title][a][b]': 'x', 'entry[mood][][]': 'y' });
  assert.deepEqual([failed.status, failed.texts('.error')], [400, ['entry.title: This must be text.']]);
});

test('an upload outlives failed submissions, unless it is the fault', async (context) => {
  const { browser, form, stored } = await start(context);
  const files = { 'entry[image]': new File([PIXEL], 'dot.png'), 'entry[files]': new File(['a'], 'a.txt') };
  const first = await form.submit('form', files);
  const second = await first.submit('form', {
    'entry[image]': new File(['x'], 'x.exe'),
    'entry[files]': new File(['b'], 'b.txt'),
  });
  assert.match(second.texts('.error').at(-1), /\.exe are not accepted/);
  const saved = await second.submit('form', { 'entry[title]': 'Kept' });
  const [{ image, files: names }] = await stored();
  assert.deepEqual([image, names], ['dot.png', ['private/a.txt', 'private/b.txt']]);
  assert.deepEqual(Buffer.from((await browser.open(saved.attributes('img', 'src')[0])).bytes), PIXEL);
});

test('an abandoned upload is cleaned up, and its form asks for it again', async (context) => {
  const { application, form, stored } = await start(context, {
    Neos: { Flow: { resource: { abandonedUploadLifetime: 1 } } },
  });
  const storedFiles = () => filesOf(application);
  const failed = await form.submit('form', { 'entry[image]': new File([PIXEL], 'dot.png') });
  assert.equal(storedFiles().length, 1);
  for (let tries = 0; tries < 100 && storedFiles().length > 0; tries++) {
    await setTimeout(200);
    await resourceMaintenance(application.kernel).removeAbandoned();
  }
  assert.deepEqual(storedFiles(), []);
  const expired = await failed.submit('form', { 'entry[title]': 'Late' });
  assert.deepEqual(expired.texts('.error'), ['entry.image: The file is no longer there. Upload it again.']);
  await expired.submit('form');
  assert.equal((await stored()).length, 1);
});

test('an upload that no form offers again goes with its request', async (context) => {
  const { application, browser, form } = await start(context);
  const send = async (changes, headers = {}) => {
    const body = new FormData();
    for (const name of ['__referrer', '__trustedProperties']) body.set(name, valueOf(form, name));
    body.set('entry[image]', new File([PIXEL], 'dot.png'));
    for (const [name, value] of Object.entries(changes)) {
      if (value === undefined) body.delete(name);
      else body.set(name, value);
    }
    assert.equal((await browser.open('/entry/create', { method: 'POST', body, headers })).status >= 400, true);
    return filesOf(application, /^[\da-f]{40}(?!\.js)/).length;
  };
  assert.equal(await send({ 'entry[image]': new File(['x'], 'x.exe') }), 0);
  assert.equal(await send({ __referrer: undefined }), 0);
  assert.equal(await send({}, { accept: 'application/json' }), 0);
  assert.equal(await send({ 'entry[topic]': 'unknown' }), 0);
  // The content and its claim, which a refused upload of the same file leaves as they are.
  assert.equal(await send({}), 2);
  assert.equal(await send({ __referrer: undefined }), 2);
});

for (const limits of [{ keptUploadSize: 25 }, { keptUploads: 2 }]) {
  test(`past ${Object.keys(limits)[0]}, a failed form asks for its file again`, async (context) => {
    const { application, form, stored } = await start(context, { Neos: { Flow: { http: { limits } } } });
    const fail = (letter) => form.submit('form', { 'entry[image]': new File([letter.repeat(10)], `${letter}.png`) });
    const [first, , third] = [await fail('a'), await fail('b'), await fail('c')];
    await Promise.all(['d', 'e', 'f'].map(fail));
    assert.equal(filesOf(application).length, 2);
    const expired = await third.submit('form', { 'entry[title]': 'Third' });
    assert.deepEqual(expired.texts('.error'), ['entry.image: The file is no longer there. Upload it again.']);

    await (await first.submit('form')).submit('form', { 'entry[title]': 'First' });
    await (await fail('g')).submit('form', { 'entry[title]': 'Later' });
    assert.deepEqual((await stored()).map(({ image }) => image).sort(), ['a.png', 'g.png']);
  });
}

test('the signing key is made at the first start', async (context) => {
  const application = await bootJournal();
  context.after(() => application.shutdown());
  assert.ok(existsSync(join(application.kernel.dataPath, 'Persistent/EncryptionKey')));
});

test('in Chromium, a bad form is corrected and its upload shows', { skip: skipWithoutChromium }, async (context) => {
  const { application, stored } = await start(context);
  const { port } = await application.listen({ port: 0 });
  const chromium = await launchChromium();
  context.after(() => chromium.close());
  const page = await chromium.newPage();
  await page.goto(`http://127.0.0.1:${port}/entry/new`);
  await page.fill('textarea', '\nGrüße');
  await page.check('#tea');
  await page.setInputFiles('#image', { name: 'Bild "1".png', mimeType: 'image/png', buffer: PIXEL });
  await page.setInputFiles(
    '#files',
    ['a', 'b'].map((name) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(name) })),
  );
  await page.click('[type=submit]');
  assert.equal(await page.textContent('.error'), 'entry.title: This field is required.');
  assert.equal(await page.inputValue('textarea'), '\nGrüße');

  await page.fill('#title', 'Corrected');
  await page.click('[type=submit]');
  await page.waitForURL(/edit/);
  assert.equal(await page.locator('img').evaluate((image) => image.naturalWidth), 1);
  const [{ tags, files }] = await stored();
  assert.deepEqual([tags, files], [['tea'], ['private/a', 'private/b']]);
});
