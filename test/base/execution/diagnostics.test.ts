import assert from 'node:assert/strict';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { test } from 'node:test';
import { bootSite } from '../../support/web.ts';

const files = {
  'Classes/Controller/PageController.ts': `import { ActionController, Database } from 'millrace';
    export class PageController extends ActionController {
      constructor(private readonly database: Database) { super(); }
      async indexAction() { this.view.assign('rows', await this.database.query('SELECT ? AS n', [7])); }
      brokenAction() { this.view.assign('rows', this.database.query('SELECT nonsense')); }
    }`,
  'Resources/Private/Templates/Page/Index.html': '{rows.0.n}',
  'Resources/Private/Templates/Page/Broken.html': '{rows.0.n}',
};

test('a request publishes its queries, its template and itself, with what failed', async (context) => {
  const { kernel, send } = await bootSite(files, { context: 'Production' });
  context.after(() => kernel.shutdown());
  const events = [];
  const record = (event, name) => events.push({ name, ...event });
  for (const name of ['millrace:request', 'millrace:query', 'millrace:render']) {
    subscribe(name, record);
    context.after(() => unsubscribe(name, record));
  }

  assert.equal(await (await send('/page/index')).text(), '7');
  assert.ok(events.every(({ duration, error }) => duration > 0 && error === undefined));
  const [query, render, request, ...others] = events.splice(0);
  assert.deepEqual([query.name, query.sql, query.parameters], ['millrace:query', 'SELECT ? AS n', [7]]);
  assert.match(render.file, /Page.Index\.html$/);
  assert.deepEqual([request.request.path, request.response.status, others], ['/page/index', 200, []]);

  await send('/page/broken');
  assert.deepEqual(
    events.map(({ name, error }) => `${name} ${error.code}`),
    ['query', 'render', 'request'].map((name) => `millrace:${name} DATABASE_STATEMENT`),
  );
});
