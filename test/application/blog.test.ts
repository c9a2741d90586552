// The example as `npm start` serves it. Its own tests, in examples/blog/test, need no browser.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { launchChromium, skipWithoutChromium } from '../support/browser.ts';
import { MillraceProcess } from '../support/cli.ts';
import { repositoryPath, temporaryFolder } from '../support/project.ts';

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';

describe('the blog in Chromium', { skip: skipWithoutChromium }, () => {
  const rootPath = temporaryFolder();
  const blocked = [];
  let browser, server, origin;

  /** Runs the commands of the start script, and gives what they printed. */
  async function start(env = {}) {
    const { scripts } = JSON.parse(readFileSync(join(repositoryPath, 'package.json'), 'utf8'));
    let printed = '';
    for (const command of scripts.start.split(' && ').filter((each) => each.startsWith('millrace '))) {
      server = new MillraceProcess(rootPath, command.split(' ').slice(1), {
        PORT: '0',
        BLOG_PASSWORD: 'sluice',
        ...env,
      });
      if (command.includes('server:run')) origin = await server.prints(/http:\/\/127\.0\.0\.1:\d+/);
      else assert.equal(await server.exitCode, 0, server.printed);
      printed += server.printed;
    }
    return printed;
  }

  async function visit(path) {
    const page = await browser.newPage({ baseURL: origin });
    page.on('console', (message) => message.text().includes('Content Security Policy') && blocked.push(message.text()));
    await page.goto(path);
    return page;
  }

  before(async () => {
    const filter = (path) => !['Data', 'Build', 'node_modules'].includes(basename(path));
    cpSync(join(repositoryPath, 'examples/blog'), rootPath, { recursive: true, filter });
    browser = await launchChromium();
    assert.match(await start(), /Log in as "editor" with the password sluice/);
  });

  after(() => Promise.all([browser?.close(), server?.stop()]));

  it('leads from the list to a post', async () => {
    const page = await visit('/');
    await page.getByRole('link', { name: 'First snow' }).click();
    await page.waitForURL('/posts/2026/first-snow');
    assert.equal(await page.textContent('h1'), 'First snow');
    assert.match(await page.$eval('h1', (heading) => getComputedStyle(heading).fontFamily), /Charter/);
  });

  it('lets an editor log in, correct a form with an upload, and keep a draft hidden', async () => {
    const page = await visit('/editor/new');
    await page.getByLabel('User name').fill('editor');
    await page.getByLabel('Password').fill('sluice');
    await page.getByRole('button', { name: 'Log in' }).click();
    await page.waitForURL('/editor/new');

    await page.getByLabel('Title').fill('Grüße vom Wehr');
    await page
      .getByLabel('Image')
      .setInputFiles({ name: 'weir.png', mimeType: 'image/png', buffer: Buffer.from(PIXEL, 'base64') });
    await page.getByLabel('Category').selectOption('Repairs');
    await page.getByLabel('oak').check();
    await page.getByLabel('Draft').check();
    await page.getByRole('button', { name: 'Save' }).click();
    assert.equal(await page.textContent('label:has(textarea) .error'), 'This field is required.');
    assert.equal(await page.getByLabel('Title').inputValue(), 'Grüße vom Wehr');

    await page.locator('textarea').fill('New boards.');
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByRole('link', { name: 'Grüße vom Wehr' }).click();
    await page.waitForURL(/\/posts\/\d{4}\/gruesse-vom-wehr$/);
    assert.equal(await page.$eval('article img', (image) => image.naturalWidth), 1);
    assert.match(await page.innerText('article'), /Draft.*Repairs[^]*New boards\.\s+oak/);

    const draftUrl = page.url();
    await page.getByRole('button', { name: 'Log out' }).click();
    await page.getByRole('link', { name: 'Log in' }).waitFor();
    assert.equal((await page.goto(draftUrl)).status(), 404);
  });

  it('has nothing that its Content Security Policy blocks, on error pages neither', async () => {
    const page = await visit('/editor/new');
    await page.goto('/no/such/page');
    await page.goto('/?a' + '[a]'.repeat(99));
    assert.equal(await page.$eval('main', (main) => main.ownerDocument.styleSheets.length), 1);
    assert.deepEqual(blocked, []);
  });

  it('keeps its posts and their URLs over a restart, in Production too', async () => {
    const links = async () =>
      (await visit('/')).$$eval('.teaser h2 a', (anchors) => anchors.map((anchor) => anchor.pathname));
    const known = await links();
    await server.stop();
    assert.doesNotMatch(await start({ NODE_ENV: 'production' }), /sample posts/);
    assert.deepEqual(await links(), known);
    assert.equal(await (await visit(known[1])).textContent('h1'), 'Twelve kilos of flour');
  });
});
