import assert from 'node:assert/strict';
import { join } from 'node:path';
import { it } from 'node:test';
import { Application, prepareKernel } from '../../../src/application/index.ts';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { migrator } from '../../../src/data/database/index.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const SETTINGS = "Neos: { Flow: { persistence: { backendOptions: { url: '%env:DATABASE_URL%' } } } }";

async function warningsIn(context: string, env = {}): Promise<string[]> {
  const rootPath = createProject({ 'Configuration/Settings.yaml': SETTINGS });
  const application = await Application.boot({ rootPath, context, env });
  await application.shutdown();
  return bootWarnings(application.kernel)
    .filter(({ code }) => code === 'DATABASE_SETTINGS')
    .map(({ reason }) => reason);
}

it('warns in Production when the variable for the URL is not set', async () => {
  assert.match((await warningsIn('Production'))[0], /url is empty, so the database is the SQLite file/);
  assert.deepEqual(await warningsIn('Production', { DATABASE_URL: 'sqlite:///Data/Shop.sqlite' }), []);
  assert.deepEqual(await warningsIn('Testing'), []);
});

it('warns once when migrations run without a start', async (test) => {
  const rootPath = createProject({ 'Configuration/Settings.yaml': SETTINGS });
  const kernel = await prepareKernel({ rootPath, context: 'Production', env: {} });
  test.after(() => kernel.shutdown());
  await migrator(kernel).migrate();
  assert.equal(bootWarnings(kernel).filter(({ code }) => code === 'DATABASE_SETTINGS').length, 1);
});

it('does not boot with a misspelt sslmode', async () => {
  const env = { DATABASE_URL: 'postgresql://app:secret@127.0.0.1/shop?sslmode=verify_full' };
  await assert.rejects(
    warningsIn('Testing', env),
    ({ message }) => /verify_full/.test(message) && !/secret/.test(message),
  );
});

it("boots with Doctrine's other options, and warns of them", async () => {
  const path = join(temporaryFolder(), 'Shop.sqlite');
  const backendOptions = { path, wrapperClass: 'Acme', serverVersion: 8, options: { timeout: 5 } };
  const settings = { Neos: { Flow: { persistence: { backendOptions } } } };
  const application = await Application.boot({ rootPath: createProject(), context: 'Testing', settings });
  const watchedByReadiness = application.kernel.contributions('writtenPaths').flat();
  await application.shutdown();
  const warnings = bootWarnings(application.kernel).map(({ reason }) => /backendOptions\.(\S+)/.exec(reason)?.[1]);
  assert.deepEqual(warnings.sort(), ['options.timeout', 'wrapperClass']);
  assert.ok(watchedByReadiness.includes(path));
});
