import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { bootSite } from '../../support/web.ts';

const site = await bootSite(
  {
    'Classes/Controller/ListController.ts': `
      import { ActionController, validate, ValidationError, type Integer } from 'millrace';
      let work = 0;
      const counted = { '~standard': { version: 1, vendor: 'test', validate: () => (work++, { issues: [{ message: 'No.' }] }) } };
      export class Row { @validate(counted) name = ''; }
      export class ListController extends ActionController {
        workAction() { const done = work; work = 0; return String(done); }
        gridAction(v: Integer[][]) { return 'ok'; }
        initializeConvertedAction() { this.mapping('v').forProperty('*').convertWith(() => (work++, new ValidationError('No.', 1))); }
        convertedAction(v: string[]) { return 'ok'; }
        initializeRowsAction() { this.mapping('v').forProperty('*').allowAllProperties(); }
        rowsAction(v: Row[]) { return 'ok'; }
        newAction() {}
        countAction(count: Integer) { return 'ok'; }
        crashAction(v: string) { throw new Error(v, { cause: new Error(v) }); }
      }`,
    'Resources/Private/Templates/List/New.html': '<f:form action="count"><f:form.textarea name="count" /></f:form>',
  },
  { settings: { Neos: { Flow: { http: { limits: { errors: 20, listItems: 3, totalListItems: 5 } } } } } },
);
after(() => site.kernel.shutdown());

const post = (action, v, accept = 'application/json') =>
  site.send(`/list/${action}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept },
    body: JSON.stringify({ v }),
  });
const work = async () => Number(await (await site.send('/list/work')).text());

test('mapping and validation stop at the limit on errors, and say so', async () => {
  for (const [action, item] of [
    ['converted', 'a'],
    ['rows', { name: 'a' }],
  ]) {
    const { status, errors, message, hint } = await (await post(action, Array(1000).fill(item))).json();
    assert.deepEqual([status, Object.keys(errors).length, await work()], [400, 20, 21], action);
    assert.match(message, /the rest of the input was not checked/);
    assert.match(hint, /limits\.errors/);
  }
});

test('lists with commas are limited, each and together', async () => {
  assert.equal((await post('grid', ['1,2,3', '4,5'])).status, 200);
  assert.match((await (await post('grid', ['1,2,3,4'])).json()).hint, /limits\.listItems/);
  assert.match((await (await post('grid', ['1,2,3', '4,5,6'])).json()).hint, /limits\.totalListItems/);
});

test('an invalid item under a key full of dots is a 400', async () => {
  for (const length of [4096, 15_000])
    assert.equal((await site.send(`/list/grid?v[${'.'.repeat(length)}]=x`)).status, 400);
});

test('no error page repeats much of the input', async () => {
  const cases = [
    ['grid', { ['"'.repeat(4096)]: Array(2000).fill('x') }, 400],
    ['rows', [{ ['"'.repeat(4096)]: 1 }], 400],
    ['crash', '"'.repeat(1_000_000), 500],
  ];
  for (const [action, v, status] of cases) {
    for (const format of ['html', 'json', 'xml', 'txt']) {
      const response = await post(`${action}.${format}`, v, '*/*');
      const { length } = await response.text();
      assert.deepEqual([response.status, length < 64_000], [status, true], `${action}.${format}: ${length}`);
    }
  }
});

test('a failed form comes back with what was typed, unless that is larger than a body may be once it is escaped', async () => {
  const [, __referrer] = /name="__referrer" value="([^"]+)"/.exec(await (await site.send('/list/new')).text());
  const submit = async (count) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const body = `${new URLSearchParams({ __referrer })}&count=${count}`;
    const response = await site.send('/list/count', { method: 'POST', headers, body });
    assert.equal(response.status, 400);
    return response.text();
  };
  assert.ok((await submit('a"'.repeat(100_000))).includes(`>${'a&quot;'.repeat(100_000)}<`));
  const refusal = await submit('"'.repeat(2_000_000));
  assert.ok(refusal.length < 64_000 && refusal.includes('Enter a whole number.'));
});
