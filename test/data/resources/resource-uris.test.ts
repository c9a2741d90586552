import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Application, CacheManager, Logger, ResourceManager, Translator } from '../../../src/index.ts';
import { createProject } from '../../support/project.ts';

const PRIVATE = 'resource://Acme.Site/Private';

test('a setting that takes a path takes a resource:// URI', async (context) => {
  const rootPath = createProject({
    'Packages/Acme.Site/Resources/Private/Global/en/Main.xlf':
      '<xliff version="1.2"><file><body><trans-unit id="a"><source>Global</source></trans-unit></body></file></xliff>',
    'Configuration/Caches.yaml': `
Own: { backendOptions: { cacheDirectory: '${PRIVATE}/Own' } }
Based: { backendOptions: { baseDirectory: '${PRIVATE}/Base' } }`,
    'Configuration/Testing/Settings.yaml': `
Neos:
  Flow:
    i18n: { globalTranslationPath: '${PRIVATE}/Global' }
    resource: { storages: { defaultPersistentResourcesStorage: { storageOptions: { path: '${PRIVATE}/Stored' } } } }
    log:
      psr3:
        Neos\\Flow\\Log\\PsrLoggerFactory: { systemLogger: { default: { options: { logFileURL: '${PRIVATE}/a.log' } } } }`,
  });
  const application = await Application.boot({ rootPath, context: 'Testing', env: {} });
  context.after(() => application.shutdown());

  assert.equal(application.get(Translator).translateById('a'), 'Global');
  application.get(Logger).info('Written');
  for (const name of ['Own', 'Based']) await application.get(CacheManager).getCache(name).set('a', 1);
  await application.run(() => application.get(ResourceManager).importResourceFromContent('a', 'a.txt'));
  for (const path of ['a.log', 'Own', 'Base/Cache/Based', 'Stored']) {
    assert.ok(existsSync(join(rootPath, 'Packages/Acme.Site/Resources/Private', path)), path);
  }
});
