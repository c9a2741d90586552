import assert from 'node:assert/strict';
import { test } from 'node:test';
import { prepareKernel } from '../../../src/application/boot.ts';
import { createProject } from '../../support/project.ts';
import { bootSite } from '../../support/web.ts';

const prepare = (name, yaml) =>
  prepareKernel({ rootPath: createProject({ [`Configuration/${name}.yaml`]: yaml }), context: 'Testing', env: {} });

for (const [yaml, path] of [
  ["session: { inactivityTimeout: '%env:UNSET%' }", 'session.inactivityTimeout'],
  ['session: { name: My Shop }', 'session.name'],
  ['session: { cookie: { samesite: never } }', 'session.cookie.samesite'],
  ['session: { cookie: { secure: yes } }', 'session.cookie.secure'],
  ["session: { cookie: { domain: 'example.com:8080' } }", 'session.cookie.domain'],
  ['resource: { collections: { persistent: { storage: 7 } } }', 'resource.collections.persistent.storage'],
  ['resource: { collections: ~ }', 'resource.collections'],
  [
    String.raw`log: { psr3: { Neos\Flow\Log\PsrLoggerFactory: { own: { file: { options: { logFileURL: false } } } } } }`,
    'log.psr3.*logFileURL',
  ],
]) {
  test(`a wrong ${path} stops the boot at its line`, () =>
    assert.rejects(prepare('Settings', `Neos:\n  Flow:\n    ${yaml}`), {
      message: new RegExp(`setting Neos.Flow.${path} must[^]*Settings\\.yaml:3`),
    }));
}

test('an entry of Views.yaml without its dash is an error in its line', () =>
  assert.rejects(prepare('Views', '\nrequestFilter: isFormat("json")\n'), { line: 2, hint: /"- "/ }));

test('the settings of the session may come from the environment as text', async (context) => {
  const cookie = { secure: '%env:SECURE%', lifetime: '%env:SECONDS%', domain: '%env:UNSET%', samesite: '%env:UNSET%' };
  const site = await bootSite(
    {
      'Classes/Controller/VisitController.ts': `import { ActionController, Session } from 'millrace';
        export class VisitController extends ActionController {
          constructor(private session: Session) { super(); }
          startAction() { this.session.set('a', 1); return ''; }
        }`,
    },
    {
      env: { SECURE: 'true', SECONDS: '60' },
      settings: { Neos: { Flow: { session: { inactivityTimeout: '%env:SECONDS%', cookie }, http: { health: null } } } },
    },
  );
  context.after(() => site.kernel.shutdown());
  const response = await site.send('/visit/start');
  assert.match(response.headers.get('set-cookie'), /; Max-Age=60; Path=\/; HttpOnly; Secure; SameSite=Lax$/);
});
