import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { check } from 'prettier';
import { TestApplication } from '../../../src/testing.ts';
import { checkApplication } from '../../../src/tools/analysis/check/check-application.ts';
import { runMillrace } from '../../support/cli.ts';
import { repositoryPath, temporaryFolder, writeFiles } from '../../support/project.ts';

async function succeed(folder: string, line: string): Promise<string> {
  const { exitCode, output, errorOutput } = await runMillrace(folder, line.split(' '));
  assert.equal(exitCode, 0, output + errorOutput);
  return output;
}

const filesIn = (folder: string): string[] => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

describe('a kickstarted application', () => {
  const rootPath = temporaryFolder();

  before(async () => {
    await succeed(rootPath, 'new .');
    await succeed(rootPath, 'kickstart:package acme.blog');
    writeFiles(rootPath, {
      'Packages/Acme.Blog/Classes/Domain/Model/Ticket.ts': `import { entity, version, type Integer } from 'millrace';

@entity()
export class Ticket {
  state: 'open' | 'inProgress' = 'open';
  due: Date | null = null;
  links: string[] = [];
  @version() revision: Integer = 1;

  constructor(public subject: string) {}
}
`,
    });
    for (const line of [
      'controller Acme.Blog Tag',
      'controller Acme.Blog Package',
      'model Acme.Blog BlogPost title content:text views:int price:float draft:bool date:DateTime package:Package tags:Tag[]',
      'controller Acme.Blog BlogPostController',
      'controller Acme.Blog About --plain',
      'command Acme.Blog Post greet',
      'viewhelper Acme.Blog format.Money',
    ]) {
      await succeed(rootPath, `kickstart:${line}`);
    }
    assert.match(await succeed(rootPath, 'kickstart:controller Acme.Blog Ticket'), /no input for links\./);
  });

  it('passes check and tsc, and is formatted', async () => {
    assert.match(await succeed(rootPath, 'check'), /0 errors, 0 warnings/);
    const options = [
      '--customConditions',
      'millrace-source',
      '--typeRoots',
      join(repositoryPath, 'node_modules/@types'),
    ];
    const tsc = spawnSync(join(repositoryPath, 'node_modules/.bin/tsc'), options, { cwd: rootPath, encoding: 'utf8' });
    assert.deepEqual([tsc.stdout, tsc.status], ['', 0]);
    for (const filepath of filesIn(rootPath).filter((file) => /^(?!Data).*\.(?:ts|json|css|yaml|md)$/.test(file))) {
      const source = readFileSync(join(rootPath, filepath), 'utf8');
      assert.ok(await check(source, { filepath, printWidth: 120, singleQuote: true }), `${filepath}\n${source}`);
    }
  });

  it('passes check --deployment once it has the hosts that its README asks for', async () => {
    const { exitCode, output } = await runMillrace(rootPath, ['check', '--deployment']);
    assert.match(output, /Settings\.yaml:\d+.*trustedHosts lists only this machine[^]*TRUSTED_HOSTS[^]*1 warning/);
    assert.equal(exitCode, 1);
    const env = { TRUSTED_HOSTS: 'example.com,www.example.com' };
    const { findings } = await checkApplication({ rootPath, context: 'Production', env }, { deployment: true });
    assert.deepEqual(findings, []);
  });

  it('creates, shows, edits and deletes', async (t) => {
    const application = await TestApplication.boot({ rootPath });
    t.after(() => application.shutdown());
    const browser = application.browser();
    await (await browser.open('/tags/new')).submit('form', { 'tag[name]': 'news' });
    await (await browser.open('/packages/new')).submit('form', { 'packageItem[name]': 'Parcel' });

    const form = await (await browser.open('/blog-posts')).click('New blog post');
    const refused = await form.submit('form', {
      'blogPost[price]': '1.5',
      'blogPost[draft]': true,
      'blogPost[date]': '2026-01-02T03:04',
      'blogPost[package]': 'Parcel',
      'blogPost[tags]': ['news'],
    });
    assert.deepEqual([refused.status, refused.texts('.error').length], [400, 1]);
    const shown = await refused.submit('form', { 'blogPost[title]': '<First>' });
    assert.deepEqual(shown.texts('h1, dd'), ['<First>', '', '0', '1.5', 'Yes', '2026-01-02 03:04', 'Parcel', 'news']);

    const changes = { 'blogPost[draft]': false, 'blogPost[package]': 'None', 'blogPost[tags]': [] };
    const edited = await (await shown.click('Edit')).submit('form', changes);
    assert.deepEqual(edited.texts('dd'), ['', '0', '1.5', 'No', '2026-01-02 03:04', '', '']);
    assert.deepEqual((await edited.submit('form')).texts('main p'), ['There are no blog posts yet.']);

    const values = { 'ticket[subject]': 'Leak', 'ticket[state]': 'In progress' };
    const ticket = await (await browser.open('/tickets/new')).submit('form', values);
    const renamed = await (await ticket.click('Edit')).submit('form', { 'ticket[subject]': 'Flood' });
    assert.deepEqual(renamed.texts('h1, dd'), ['Flood', 'inProgress', '']);

    assert.deepEqual((await browser.open('/acme.blog')).texts('h1'), ['Hello from Acme.Blog']);
    assert.match((await browser.open('/about?name=you')).body, /Hello, you\./);
    assert.equal((await application.runCommand(['post:greet', 'you'])).output, 'Hello, you.\n');
  });

  it('is left as it is by a name that is taken or not valid', async () => {
    const written = (): string[] => filesIn(join(rootPath, 'Packages'));
    const earlier = written();
    const refusals = {
      'new .': /exists already: package\.json/,
      'new package.json': /not a directory/,
      'new Packages/other --millrace missing.tgz': /does not exist/,
      'kickstart:package ACME.Blog': /Acme\.Blog exists already/,
      'kickstart:package ../Acme': /not a package key/,
      'kickstart:package Neos.Eel': /belongs to the framework/,
      'kickstart:model Neos.Flow Post': /installed package/,
      'kickstart:model Acme.Blgo Post': /no package "Acme\.Blgo"/,
      'kickstart:model Acme.Blog Tag': /exists already/,
      'kickstart:model Acme.Blog ../Post': /cannot be the name of a class/,
      'kickstart:model Acme.Blog Date': /is taken/,
      'kickstart:model Acme.Blog Post title:strng': /Did you mean "string"/,
      'kickstart:model Acme.Blog Post constructor': /cannot be the name of a field/,
      'kickstart:model Acme.Blog Post title Title': /given twice/,
      'kickstart:controller Acme.Blog Tag': /exists already/,
      'kickstart:controller App.Site Tag': /Another route has the path \/tags/,
      'kickstart:controller Acme.Blog Action': /is taken/,
      "kickstart:controller Acme.Blog Post --path it's": /cannot start a URL/,
      'kickstart:command Acme.Blog Post': /exists already/,
      'kickstart:viewhelper Acme.Blog ../Money': /cannot be the name of a class/,
    };
    for (const [line, message] of Object.entries(refusals)) {
      const { exitCode, errorOutput } = await runMillrace(rootPath, line.split(' '));
      assert.match(errorOutput, message, line);
      assert.notEqual(exitCode, 0);
    }
    assert.deepEqual(written(), earlier);
  });
});

describe('new', () => {
  it('depends on the Millrace that it is given, wherever the application lies', async () => {
    const folder = temporaryFolder();
    writeFiles(folder, { 'millrace.tgz': '', 'deep/0/README.md': 'Mine' });
    const specs = [
      ['millrace.tgz', `file:${join(folder, 'millrace.tgz')}`],
      ['https://example.com/millrace.git#v1', 'git+https://example.com/millrace.git#v1'],
      ['git+file:///srv/millrace', 'git+file:///srv/millrace'],
      ['https://example.com/millrace.tgz', 'https://example.com/millrace.tgz'],
    ];
    for (const [index, [spec, expected]] of specs.entries()) {
      await succeed(folder, `new deep/${index} --package Acme.Shop --millrace ${spec}`);
      const manifest = JSON.parse(readFileSync(join(folder, `deep/${index}/package.json`), 'utf8'));
      assert.equal(manifest.dependencies.millrace, expected);
    }
    assert.ok(existsSync(join(folder, 'deep/0/Packages/Acme.Shop/package.json')));
    assert.equal(readFileSync(join(folder, 'deep/0/README.md'), 'utf8'), 'Mine');
  });
});
