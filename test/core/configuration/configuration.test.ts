import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { Kernel } from '../../../src/core/kernel/kernel.ts';
import { configurationManager } from '../../../src/core/configuration/services.ts';
import { orderedEntries } from '../../../src/base/values/key-order.ts';
import { createProject, writeFiles } from '../../support/project.ts';

const SHOP = 'Packages/Acme.Shop/Configuration';
const open = (rootPath, options = {}) => configurationManager(new Kernel({ rootPath, env: {}, ...options }));
const placeIn = (rootPath, { file, line }) => `${relative(rootPath, file).replaceAll('\\', '/')}:${line}`;

describe('values', () => {
  test('the options of the application are merged last', () => {
    const rootPath = createProject({ 'Configuration/Production/Settings.yaml': 'a: { b: 1, c: 2 }' });
    const manager = open(rootPath, { context: 'Production/Live', settings: { a: { b: 3 } } });
    assert.deepEqual(manager.getConfiguration('Settings', 'a'), { b: 3, c: 2 });
    assert.equal(manager.getConfiguration('Settings', 'Neos.Flow.core.context'), 'Production/Live');
  });

  test('integer keys keep their order across files', () => {
    const rootPath = createProject({
      [`${SHOP}/Settings.yaml`]: 'a: { 20: x, b: y }',
      'Configuration/Settings.yaml': 'a: { 10: z }',
    });
    assert.deepEqual(
      orderedEntries(open(rootPath).getConfiguration('Settings', 'a')).map(([key]) => key),
      ['20', 'b', '10'],
    );
  });

  test('no request can change them, and no path leads out of them', () => {
    const manager = open(createProject({ 'Configuration/Settings.yaml': 'a: [{ b: 1 }]' }));
    assert.throws(() => (manager.getConfiguration('Settings', 'a')[0].b = 2), TypeError);
    for (const path of ['a.length', 'constructor', 'a.__proto__'])
      assert.equal(manager.getConfiguration('Settings', path), undefined);
  });

  test('constants are filled in, and unknown ones are reported until they are registered', () => {
    const rootPath = createProject({
      'Configuration/Settings.yaml': "a:\n  - '%FLOW_PATH_DATA%x'\n  - '%Acme\\Shop::LIMIT%'\n  - 'B%C3%BCro%20'\n",
    });
    const manager = open(rootPath, { dataPath: 'Var' });
    const dataFile = join(rootPath, 'Var/x').replaceAll('\\', '/');
    assert.deepEqual(manager.getConfiguration('Settings', 'a'), [dataFile, '%Acme\\Shop::LIMIT%', 'B%C3%BCro%20']);
    assert.deepEqual(
      manager.check().map(({ code, line }) => [code, line]),
      [['CONFIGURATION_CONSTANT_UNKNOWN', 3]],
    );
    manager.registerConstant('Acme\\Shop::LIMIT', 5);
    assert.equal(manager.getConfiguration('Settings', 'a.1'), 5);
    assert.deepEqual(manager.check(), []);
  });

  test('the settings define constants for every type', () => {
    const manager = open(
      createProject({
        'Configuration/Settings.yaml': "Neos: { Flow: { core: { constants: { TTL: '%env(int):TTL%' } } } }",
        'Configuration/Caches.yaml': "Pages: { lifetime: '%TTL%' }",
      }),
      { env: { TTL: '60' } },
    );
    assert.equal(manager.getConfiguration('Caches', 'Pages.lifetime'), 60);
  });

  test('a type tells its processing, and may refuse split files', () => {
    const manager = open(createProject({ 'Configuration/Menus.yaml': '- a', 'Configuration/Menus.More.yaml': '- b' }));
    manager.registerConfigurationType('Menus', 'append', false);
    assert.deepEqual(manager.types.at(-1), { name: 'Menus', processing: 'append', allowSplitSource: false });
    assert.deepEqual(manager.getConfiguration('Menus'), ['a']);
    assert.throws(() => manager.registerConfigurationType('Menus', 'other'), { code: 'CONFIGURATION_TYPE_INVALID' });
  });

  test('split Policy files add up their privileges', () => {
    const policy = (permission) => `roles: { Clerk: { privileges: [{ permission: ${permission} }] } }`;
    const manager = open(
      createProject({ [`${SHOP}/Policy.yaml`]: policy('DENY'), [`${SHOP}/Policy.More.yaml`]: policy('GRANT') }),
    );
    assert.deepEqual(manager.getConfiguration('Policy', 'roles.Clerk.privileges'), [
      { permission: 'DENY' },
      { permission: 'GRANT' },
    ]);
  });
});

describe('origins', () => {
  test('a value knows what it overrode, also behind a null', () => {
    const rootPath = createProject({
      [`${SHOP}/Settings.yaml`]: 'mail:\n  host: relay\n  port: 25\n',
      'Configuration/Settings.yaml': 'mail: ~\n',
      'Configuration/Development/Settings.yaml': "# Local\nmail:\n  port: '%env(int):PORT%'\n",
    });
    const [port, ...others] = open(rootPath, { env: { PORT: '1025' } }).explain('Settings', 'mail');
    assert.deepEqual([port.path, port.value, port.source, others], [['mail', 'port'], 1025, '%env(int):PORT%', []]);
    assert.equal(placeIn(rootPath, port), 'Configuration/Development/Settings.yaml:3');
    assert.deepEqual(
      port.overridden.map((old) => [old.value, placeIn(rootPath, old)]),
      [[25, `${SHOP}/Settings.yaml:3`]],
    );
  });

  test('a key with a placeholder is found by what it stands for', () => {
    const rootPath = createProject({
      [`${SHOP}/Settings.yaml`]: "sites:\n  '%env:HOST%':\n    theme: light\n",
      'Configuration/Settings.yaml': "sites:\n  '%env:HOST%':\n    theme: dark\n",
    });
    const manager = open(rootPath, { env: { HOST: 'shop' } });
    assert.equal(placeIn(rootPath, manager.originOf('Settings', 'sites.shop.theme')), 'Configuration/Settings.yaml:3');
    for (const asked of ['sites', 'sites.shop.theme']) {
      const [{ path, overridden }] = manager.explain('Settings', asked);
      assert.deepEqual([path, overridden[0].value], [['sites', 'shop', 'theme'], 'light']);
    }
  });

  test('routes are flattened, and each part keeps its place', () => {
    const rootPath = createProject({
      'Configuration/Routes.yaml':
        "- name: Store\n  uriPattern: 'store/<Shop>'\n  defaults: { a: 1 }\n  subRoutes:\n    Shop: { package: Acme.Shop, variables: { kind: item } }\n",
      [`${SHOP}/Routes.yaml`]: "\n- name: List\n  uriPattern: '<kind>s'\n",
      [`${SHOP}/Routes.Api.yaml`]: '- uriPattern: api\n',
      'Configuration/Settings.yaml':
        'Neos: { Flow: { mvc: { routes: { Acme.Shop: { suffix: Api }, Off: false, Own: { position: start, providerFactory: X } } } } }',
    });
    const manager = open(rootPath);
    assert.deepEqual(
      manager.getConfiguration('Routes').filter(({ name }) => /^(Store|Own|Acme)/.test(name)),
      [
        { name: 'Store :: List', uriPattern: 'store/items', defaults: { a: 1 } },
        { name: 'Own', providerFactory: 'X', providerOptions: {} },
        { name: 'Acme.Shop :: Unnamed Subroute', uriPattern: 'api' },
      ],
    );
    assert.equal(placeIn(rootPath, manager.originOf('Routes', [0])), `${SHOP}/Routes.yaml:2`);
    assert.equal(placeIn(rootPath, manager.originOf('Routes', '0.defaults.a')), 'Configuration/Routes.yaml:3');
  });
});

describe('the cache', () => {
  const cached = () => {
    const rootPath = createProject({ 'Configuration/Settings.yaml': "a: '%env:SECRET%'\n" });
    open(rootPath, { env: { SECRET: 'hunter2' } }).warmUp();
    return { rootPath, cacheFile: join(rootPath, 'Data/Temporary/Development/Configuration/Settings.cache') };
  };

  test('is reused, and holds nothing from the environment', () => {
    const { rootPath, cacheFile } = cached();
    const { ino } = statSync(cacheFile);
    assert.equal(open(rootPath, { env: { SECRET: 'other' } }).getConfiguration('Settings', 'a'), 'other');
    assert.equal(statSync(cacheFile).ino, ino);
    assert.doesNotMatch(readFileSync(cacheFile, 'utf8'), /hunter2/);
  });

  test('follows changed and new files', () => {
    const { rootPath } = cached();
    writeFiles(rootPath, { 'Configuration/Settings.yaml': 'a: 1', 'Configuration/Settings.B.yaml': 'b: .inf' });
    for (const manager of [open(rootPath), open(rootPath)]) {
      assert.deepEqual(
        ['a', 'b'].map((key) => manager.getConfiguration('Settings', key)),
        [1, Infinity],
      );
    }
  });

  test('gives back text of any script', () => {
    const rootPath = createProject({ 'Configuration/Settings.Größe.yaml': 'süß: 茶 🍰' });
    for (const manager of [open(rootPath), open(rootPath)]) {
      assert.equal(manager.getConfiguration('Settings', 'süß'), '茶 🍰');
    }
  });

  test('is rebuilt when damaged', () => {
    const { rootPath, cacheFile } = cached();
    const intact = readFileSync(cacheFile, 'utf8');
    for (const damaged of ['', intact.slice(0, -9), intact.replace('SECRET', 'SECRAT')]) {
      writeFileSync(cacheFile, damaged);
      assert.equal(open(rootPath, { env: { SECRET: 'x' } }).getConfiguration('Settings', 'a'), 'x');
      assert.equal(readFileSync(cacheFile, 'utf8'), intact);
    }
  });

  test('is removed by flush and written by refresh', () => {
    const { rootPath, cacheFile } = cached();
    const manager = open(rootPath);
    manager.flush();
    assert.equal(existsSync(cacheFile), false);
    manager.refresh();
    assert.equal(existsSync(cacheFile), true);
  });

  test('need not be writable', () => {
    const rootPath = createProject({ Data: 'a file', 'Configuration/Settings.yaml': 'a: 1' });
    assert.equal(open(rootPath).getConfiguration('Settings', 'a'), 1);
  });
});

describe('checks', () => {
  test('the defaults pass their own schemas, which describe all of them', () => {
    for (const context of ['Development', 'Production', 'Testing']) {
      const manager = open(createProject(), { context });
      assert.deepEqual(
        manager.check().map(({ message }) => message),
        [],
      );
      assert.deepEqual(manager.unusedSettings(), []);
    }
  });

  test('a schema error points at file and line', () => {
    const shop = { properties: { size: { type: 'integer' }, zones: { type: 'object' } }, additionalProperties: false };
    const rootPath = createProject({
      'Packages/Acme.Shop/Resources/Private/Schema/Settings.schema.json': JSON.stringify({ properties: { shop } }),
      'Configuration/Settings.yaml': 'shop:\n  zones: []\n  size: large\n  sise: 1\n',
    });
    assert.deepEqual(
      open(rootPath)
        .check()
        .map((error) => [error.reason, placeIn(rootPath, error), error.hint]),
      [
        ['The setting shop.sise is not known.', 'Configuration/Settings.yaml:4', 'Did you mean "size"?'],
        ['The setting shop.size must be integer.', 'Configuration/Settings.yaml:3', undefined],
      ],
    );
  });

  test('keys of Flow that have no effect are accepted and listed', () => {
    const manager = open(
      createProject({
        'Configuration/Settings.yaml':
          'Neos:\n  Flow:\n    core:\n      phpBinaryPathAndFilename: php\n  Party:\n    a: 1\n',
      }),
    );
    assert.deepEqual(manager.check(), []);
    assert.deepEqual(
      manager
        .unusedSettings()
        .filter(({ file }) => !file.includes('builtin'))
        .map(({ path, line }) => [path.join('.'), line]),
      [['Neos.Flow.core.phpBinaryPathAndFilename', 4]],
    );
  });

  test('the problems of all types are listed together', () => {
    const manager = open(
      createProject({
        'Configuration/Routes.yml': '',
        'Configuration/Views.yaml': '[',
        'Configuration/Caches.yaml': 'a:b',
      }),
    );
    assert.deepEqual(
      manager.check().map(({ code }) => code),
      ['CONFIGURATION_FILE_EXTENSION', 'CONFIGURATION_FILE_IGNORED', 'CONFIGURATION_SYNTAX'],
    );
  });
});

test('a package registers a type when it boots, and hears when the manager is ready', async () => {
  const rootPath = createProject({
    [`${SHOP}/Menus.yaml`]: "size: '%MENU_SIZE%'",
    'Packages/Acme.Shop/Classes/Package.ts': `import { ConfigurationManager, SignalDispatcher } from 'millrace';
      export class Package {
        constructor(private readonly configuration: ConfigurationManager, private readonly signals: SignalDispatcher) {}
        boot() {
          this.configuration.registerConfigurationType('Menus');
          this.signals.connect('Millrace\\\\ConfigurationManager', 'configurationManagerReady', (manager: ConfigurationManager) =>
            manager.registerConstant('MENU_SIZE', 3),
          );
        }
      }`,
  });
  const kernel = await bootKernel({ rootPath, context: 'Testing' });
  await kernel.shutdown();
  assert.deepEqual(configurationManager(kernel).getConfiguration('Menus'), { size: 3 });
});

test('a file reads the same however it was saved, or the error names the cause', () => {
  const text = 'a:\n  b: Größe\n';
  const read = (bytes) =>
    open(createProject({ 'Configuration/Settings.yaml': bytes })).getConfiguration('Settings', 'a');
  const utf16 = () => Buffer.from(`\uFEFF${text}`, 'utf16le');
  for (const bytes of [`\uFEFF${text}`, text.replaceAll('\n', '\r\n'), utf16(), utf16().swap16()])
    assert.deepEqual(read(bytes), { b: 'Größe' });
  assert.throws(() => read(Buffer.from(text, 'latin1')), { code: 'FILE_ENCODING', line: 2 });
});
