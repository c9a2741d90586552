import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { configurationManager } from '../../../src/core/configuration/services.ts';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { cacheManager } from '../../../src/data/cache/services.ts';
import { logSettings, vaultPackage } from '../../support/backends.ts';
import { createProject, writeFiles } from '../../support/project.ts';

const FILES = ['Settings', 'Caches', 'Routes'];
const rootPath = createProject({
  ...vaultPackage,
  'Packages/Acme.Vault/Classes/Parts.ts': `import { CacheManager, scope } from 'millrace';
    import { Vault } from './Vault.ts';
    export class Blank { constructor() { throw new Error('It was created.'); } }
    export interface Absent { call(): void }
    export class Needy {
      location = ''; sharing = 'process';
      constructor(context: object, absent: Absent) {}
      read() {} write() {} sizeOf() {} delete() {} list() {}
    }
    export class NeedyMiddleware { constructor(absent: Absent) {} process = () => {}; }
    export class NoContext { constructor(private vault: Vault) {} read() { return this.vault.shelf('a').get('b'); } }
    @scope('singleton')
    export class Counter { count = 0; read() { return { data: Buffer.from(String(++this.count)), tags: [], expiresAt: 0 }; } }
    export class Circular { constructor(context: any, caches: CacheManager) { caches.getCache(context.cacheName); } read() {} }`,
});

/** Boots with one file of the configuration, whose content stands in its second line. */
function bootWith(file, content) {
  const texts = FILES.map((name) => [
    `Configuration/${name}.yaml`,
    name === file ? `\n${JSON.stringify(content)}` : '',
  ]);
  writeFiles(rootPath, Object.fromEntries(texts));
  return bootKernel({ rootPath, context: 'Testing', env: {} });
}

const flow = (settings) => ['Settings', { Neos: { Flow: settings } }];
const places = {
  'log backend': ['LOG_CONFIGURATION', (name) => ['Settings', logSettings({ own: { class: name } })]],
  'cache backend': ['CACHE_CONFIGURATION', (backend) => ['Caches', { Posts: { backend } }]],
  'resource storage': [
    'RESOURCE_CONFIGURATION',
    (storage) => flow({ resource: { storages: { defaultPersistentResourcesStorage: { storage } } } }),
  ],
  'resource target': [
    'RESOURCE_CONFIGURATION',
    (target) => flow({ resource: { targets: { own: { target } }, collections: { persistent: { target: 'own' } } } }),
  ],
  middleware: ['HTTP_MIDDLEWARE_INVALID', (middleware) => flow({ http: { middlewares: { own: { middleware } } } })],
  'authentication provider': [
    'SECURITY_CONFIGURATION',
    (provider) => flow({ security: { authentication: { providers: { own: { provider } } } } }),
  ],
  'route part handler': [
    'ROUTE_HANDLER_INVALID',
    (handler) => ['Routes', [{ uriPattern: '{a}', routeParts: { a: { handler } } }]],
  ],
};

for (const [noun, [code, configure]] of Object.entries(places)) {
  test(`a misspelt ${noun} is named with its line and the nearest class`, () =>
    assert.rejects(bootWith(...configure('\\Acme\\Vault\\Blnak')), {
      code,
      line: 2,
      subject: { kind: 'class', name: 'Acme\\Vault\\Blnak', isMissing: true },
      hint: 'Did you mean "Acme\\Vault\\Blank"?',
    }));

  test(`a class that is no ${noun} is refused without being created`, () =>
    assert.rejects(bootWith(...configure('Acme\\Vault\\Blank')), {
      code,
      line: 2,
      subject: { kind: 'class', name: 'Acme\\Vault\\Blank', isMissing: false },
      reason: RegExp(`Blank is no ${noun}`),
    }));
}

for (const noun of ['log backend', 'cache backend', 'resource storage']) {
  test(`a ${noun} whose dependency is missing stops the boot`, () =>
    assert.rejects(bootWith(...places[noun][1]('Acme\\Vault\\Needy')), {
      code: 'OBJECT_MISSING_DEPENDENCY',
      file: /Parts\.ts$/,
    }));
}

test('a method may be a field, and a shared part that cannot be injected is logged', async (context) => {
  const kernel = await bootWith(...places.middleware[1]('Acme\\Vault\\NeedyMiddleware'));
  context.after(() => kernel.shutdown());
  assert.deepEqual(
    bootWarnings(kernel).map(({ code }) => code),
    ['OBJECT_MISSING_DEPENDENCY'],
  );
});

test('a backend need not take the context, and each cache has its own whatever the scope', async (context) => {
  const counter = { backend: 'Acme\\Vault\\Counter', frontend: 'StringFrontend' };
  const kernel = await bootWith('Caches', { A: counter, B: counter, C: { backend: 'Acme\\Vault\\NoContext' } });
  context.after(() => kernel.shutdown());
  assert.deepEqual(
    ['A', 'A', 'B', 'C'].map((name) => cacheManager(kernel).getCache(name).get('any')),
    ['1', '2', '1', undefined],
  );
  assert.match(bootWarnings(kernel)[0].reason, /Counter lacks write\(\), swap\(\)/);
});

test('a backend is closed once, before its dependency', async () => {
  const kernel = await bootWith('Caches', { Posts: { backend: 'Acme\\Vault\\VaultCache' } });
  await cacheManager(kernel).getCache('Posts').set('a', 1);
  const { events } = objectManager(kernel).get('Acme\\Vault\\Vault');
  await kernel.shutdown();
  assert.deepEqual(events, ['cache closed', 'vault shut']);
});

test('a backend that needs its own cache is told so', () =>
  assert.rejects(bootWith('Caches', { Posts: { backend: 'Acme\\Vault\\Circular' } }), {
    code: 'CACHE_CONFIGURATION',
    reason: /needed by one of its own dependencies/,
  }));

test('the options of a package’s backend are its own affair, and those of a built-in one are checked', async (context) => {
  const options = { shelf: 'a', timeout: 'soon' };
  const settings = logSettings({
    own: { class: 'Acme\\Vault\\VaultLog', options },
    none: { class: 'NullBackend', options },
  });
  const storages = {
    own: { storage: 'Acme\\Vault\\VaultStorage', storageOptions: options },
    bucket: { storage: 'Flownative\\Aws\\S3\\S3Storage', storageOptions: options },
  };
  const kernel = await bootWith(...flow({ ...settings.Neos.Flow, resource: { storages } }));
  context.after(() => kernel.shutdown());
  const manager = configurationManager(kernel);
  assert.deepEqual(
    manager
      .unusedSettings()
      .map(({ path }) => path.slice(-3).join('.'))
      .sort(),
    ['bucket.storageOptions.shelf', 'none.options.shelf', 'none.options.timeout'],
  );
  assert.deepEqual(
    manager.check().map(({ subject }) => subject.name),
    ['Neos.Flow.resource.storages.bucket.storageOptions.timeout'],
  );
});
