import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject } from '../../../test/support/project.ts';
import { PackageManager } from './package-manager.ts';

const project = (manifests) =>
  createProject(Object.fromEntries(Object.entries(manifests).map(([path, json]) => [path, JSON.stringify(json)])), []);
const keysIn = (rootPath) => PackageManager.discover(rootPath).packages.map(({ key }) => key);
const npm = (packageKey, rest = {}) => ({ name: packageKey.toLowerCase(), millrace: { packageKey }, ...rest });

test('a Flow project loads its own packages, without the PHP framework and libraries', () => {
  const rootPath = project({
    'Packages/Framework/Neos.Flow/composer.json': { name: 'neos/flow', type: 'neos-framework' },
    'Packages/Framework/Neos.FluidAdaptor/composer.json': { name: 'neos/fluid-adaptor', type: 'neos-framework' },
    'Packages/Libraries/neos/utility-arrays/composer.json': {
      extra: { neos: { 'package-key': 'Neos.Utility.Arrays' } },
    },
    'Packages/Libraries/symfony/yaml/composer.json': { name: 'symfony/yaml', type: 'library' },
    'Packages/Libraries/twbs/bootstrap.js/package.json': { name: 'bootstrap' },
    'Packages/Inactive/Acme.Old/composer.json': { type: 'neos-package' },
    'Packages/Application/Acme.Blog/composer.json': {
      type: 'neos-package',
      require: { 'neos/flow': '*', 'acme/users': '*' },
      extra: { neos: { 'loading-order': { after: ['acme/web-theme'] } } },
    },
    'Packages/Application/Acme.Blog/package.json': { name: 'assets' },
    'Packages/Application/users/composer.json': {
      name: 'acme/users',
      type: 'neos-package',
      autoload: { 'psr-4': { 'Acme\\People\\': 'Classes/' } },
    },
    'Packages/Sites/theme/composer.json': { name: 'acme/web-theme', type: 'neos-site' },
  });
  assert.deepEqual(keysIn(rootPath), ['Neos.Flow', 'Acme.People', 'Acme.WebTheme', 'Acme.Blog']);
  assert.match(PackageManager.discover(rootPath).get('neos.flow').path, /builtin/);
});

test('npm dependencies are packages, and so are theirs', () => {
  const rootPath = project({
    'package.json': { dependencies: { '@acme/blog': '1', lodash: '4', absent: '1' } },
    'node_modules/lodash/package.json': { name: 'lodash' },
    'node_modules/unlisted/package.json': npm('Acme.Unlisted'),
    'node_modules/@acme/blog/package.json': npm('Acme.Blog', { dependencies: { 'acme.users': '1' } }),
    'node_modules/@acme/blog/node_modules/acme.users/package.json': npm('Acme.Users'),
  });
  assert.deepEqual(keysIn(rootPath), ['Neos.Flow', 'Acme.Users', 'Acme.Blog']);
});

test('a package that is linked twice is one package', () => {
  const rootPath = project({
    'package.json': { dependencies: { blog: '1' } },
    'Shared/blog/package.json': npm('Acme.Blog'),
  });
  for (const [folder, name] of [
    ['Packages', 'Acme.Blog'],
    ['node_modules', 'blog'],
  ]) {
    mkdirSync(join(rootPath, folder));
    symlinkSync(join(rootPath, 'Shared/blog'), join(rootPath, folder, name), 'junction');
  }
  assert.deepEqual(keysIn(rootPath), ['Neos.Flow', 'Acme.Blog']);
});

test('a cycle is spelled out', () => {
  const rootPath = project({
    'Packages/A/package.json': npm('Acme.A', { dependencies: { 'acme.b': '*' } }),
    'Packages/B/package.json': { millrace: { packageKey: 'Acme.B', loadAfter: ['Acme.A'] } },
  });
  assert.throws(() => keysIn(rootPath), { code: 'PACKAGE_CYCLE', message: /Acme\.A → Acme\.B → Acme\.A/ });
});

test('a duplicate key names both packages', () => {
  const rootPath = project({
    'Packages/One/package.json': npm('Acme.Blog'),
    'Packages/Two/package.json': npm('acme.blog'),
  });
  assert.throws(() => keysIn(rootPath), { code: 'PACKAGE_DUPLICATE', message: /One[^]*Two|Two[^]*One/ });
});

test('a malformed manifest or key is an error', () => {
  const broken = createProject({ 'Packages/Acme.Blog/package.json': '{\n  "name": "a",\n}' });
  assert.throws(() => keysIn(broken), { code: 'PACKAGE_MANIFEST_INVALID', line: 3 });
  assert.throws(() => keysIn(project({ 'Packages/A/package.json': npm('../Blog') })), {
    code: 'PACKAGE_MANIFEST_INVALID',
  });
});

test('an unknown key gets a suggestion', () => {
  const manager = PackageManager.discover(createProject({}, ['Acme.Blog']));
  assert.throws(() => manager.get('Acme.Blgo'), { code: 'PACKAGE_UNKNOWN', hint: 'Did you mean "Acme.Blog"?' });
});
