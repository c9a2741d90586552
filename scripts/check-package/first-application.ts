import assert from 'node:assert/strict';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { writeFiles } from '../../test/support/project.ts';
import { step, type Folder } from './folder.ts';

export const PRODUCTION = { NODE_ENV: 'production' };

const DEVELOPMENT_TOOLS = ['esbuild', 'oxc-parser', 'oxc-resolver', 'tsx', 'typescript', 'chokidar'];

/** From an empty folder to an application with a model, a controller and a record that a browser has entered. */
export async function createApplication(
  home: Folder,
  source: string,
  options: string[],
  browser: Browser,
): Promise<Folder> {
  const label = source.startsWith('git+') ? 'git' : 'tarball';
  const application = home.folder('app');
  await step(`${label}: npx millrace new, and npm install`, async () => {
    const launcher = home.folder('launcher');
    writeFiles(launcher.path, { 'package.json': '{}' });
    await launcher.run(['npm', 'install', source]);
    await launcher.run(['npx', '--no', 'millrace', 'new', '../app', ...options]);
    await application.run(['npm', 'install']);
  });
  await step(`${label}: kickstart, npm test and npm run check`, async () => {
    await application.run(['npx', '--no', 'millrace', 'kickstart:model', 'App.Site', 'Post', 'title', 'content:text']);
    await application.run(['npx', '--no', 'millrace', 'kickstart:controller', 'App.Site', 'Post']);
    assert.match(await application.run(['npm', 'test']), /pass 1\b/);
    await application.run(['npm', 'run', 'check']);
  });
  await step(`${label}: npm start, and a record in the browser`, () =>
    application.serve(['npm', 'start'], {}, (url) => createPost(browser, url, 'First snow')),
  );
  return application;
}

/** On an empty database, and with every compiler and parser of TypeScript out of reach. */
export async function runInProduction(application: Folder, browser: Browser): Promise<void> {
  await application.run(['npx', '--no', 'millrace', 'migration:generate']);
  rmSync(join(application.path, 'Data'), { recursive: true });
  await application.run(['npm', 'run', 'build']);
  for (const name of DEVELOPMENT_TOOLS) {
    renameSync(join(application.path, 'node_modules', name), join(application.path, 'node_modules', `${name}-hidden`));
  }
  await application.run(['npx', '--no', 'millrace', 'migration:run'], PRODUCTION);
  await application.serve(['npm', 'start'], PRODUCTION, (url) => createPost(browser, url, 'Thaw'));
}

export async function createPost(browser: Browser, baseUrl: string, title: string): Promise<void> {
  const page = await browser.newPage();
  const failures: string[] = [];
  page.on('response', (response) => response.status() >= 400 && failures.push(response.url()));
  await page.goto(baseUrl);
  assert.equal(await page.textContent('h1'), 'Hello from App.Site');
  await page.goto(`${baseUrl}posts`);
  await page.getByRole('link', { name: 'New post' }).click();
  await page.getByLabel('Title').fill(title);
  await page.getByRole('button', { name: 'Create' }).click();
  await page.getByText('The post was created.').waitFor();
  await page.getByRole('link', { name: 'All posts' }).click();
  await page.getByRole('link', { name: title }).waitFor();
  assert.equal(page.url(), `${baseUrl}posts`);
  assert.deepEqual(failures, []);
  await page.close();
}
