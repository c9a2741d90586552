import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, it, type TestContext } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { FROM_SOURCE, MillraceProcess, runMillrace } from '../../support/cli.ts';
import { createProject, writeFiles } from '../../support/project.ts';

const CONTROLLER = 'Packages/Acme.Site/Classes/Controller/StandardController.ts';
const TEMPLATE = 'Packages/Acme.Site/Resources/Private/Templates/Standard/Index.html';

const controller = (word: string): string => `import { ActionController } from 'millrace';
export class StandardController extends ActionController {
  indexAction() { this.view.assign('word', '${word}'); }
  async slowAction() {
    console.log('in flight');
    await new Promise((resolve) => setTimeout(resolve, 400));
    return 'finished';
  }
  exitAction() { process.exit(9); }
}`;

const files = {
  [CONTROLLER]: controller('first'),
  [TEMPLATE]: '{word} {settings.mood}',
  'Configuration/Settings.yaml': 'Acme: { Site: { mood: calm } }',
  'Configuration/Routes.yaml': `- uriPattern: '({@action})'
  defaults: { '@package': Acme.Site, '@controller': Standard, '@action': index }`,
};

async function serve(t: TestContext, rootPath: string, env = {}): Promise<[MillraceProcess, url: string]> {
  const server = new MillraceProcess(rootPath, ['server:run'], { PORT: '0', ...env });
  t.after(() => server.stop());
  return [server, await server.prints(/http:\/\/127\.0\.0\.1:\d+\//)];
}

async function eventuallyShows(url: string, pattern: RegExp): Promise<Response> {
  for (let attempts = 0; ; attempts++) {
    const response = await fetch(url);
    const text = await response.text();
    if (pattern.test(text)) return response;
    if (attempts > 200) assert.match(text, pattern);
    await delay(50);
  }
}

describe('server:run in Development', () => {
  it('picks up changes to classes, YAML and templates, and survives a mistake in each', async (t) => {
    const rootPath = createProject(files);
    const [server, url] = await serve(t, rootPath);
    assert.equal(await (await fetch(url)).text(), 'first calm');
    const steps: [string, string, RegExp, number][] = [
      [TEMPLATE, '{word}, {settings.mood}', /^first, calm$/, 200],
      [CONTROLLER, 'export class {{', /StandardController\.ts:1/, 500],
      [CONTROLLER, controller('second'), /^second, calm$/, 200],
      ['Configuration/Settings.yaml', 'Acme: [', /Settings\.yaml:\d/, 500],
      ['Configuration/Settings.yaml', 'Acme: { Site: { mood: wild } }', /^second, wild$/, 200],
      ['Configuration/Development/Settings.yaml', 'Acme: { Site: { mood: new } }', /^second, new$/, 200],
    ];
    for (const [path, content, expected, status] of steps) {
      writeFiles(rootPath, { [path]: content });
      assert.equal((await eventuallyShows(url, expected)).status, status);
    }
    assert.match(server.printed, /Error: Syntax error/);
  });

  it('shows a mistake that is there at the start, and outlives a process that exits', async (t) => {
    const rootPath = createProject({ ...files, [CONTROLLER]: 'export class {{' });
    const [server, url] = await serve(t, rootPath);
    const failure = await fetch(url, { headers: { accept: 'application/json' } });
    assert.equal(((await failure.json()) as { code: string }).code, 'CLASS_SYNTAX');
    writeFiles(rootPath, { [CONTROLLER]: controller('mended') });
    await eventuallyShows(url, /^mended/);
    await assert.rejects(fetch(`${url}exit`));
    await server.prints(/ended with exit code 9/);
    await eventuallyShows(url, /^mended/);
  });
});

describe('server:run', () => {
  for (const [context, signal] of [
    ['Development', 'SIGINT'],
    ['Production', 'SIGTERM'],
  ] as const) {
    it(`finishes its requests on ${signal} in ${context}, without waiting for an unused connection`, async (t) => {
      const [server, url] = await serve(t, createProject(files), { FLOW_CONTEXT: context });
      const unused = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
      const answer = fetch(`${url}slow`);
      await server.prints(/in flight/);
      const exitCode = server.stop(signal);
      await once(unused.resume(), 'close');
      assert.equal(await (await answer).text(), 'finished');
      assert.equal(await exitCode, 0);
    });

    it(`says that the port is in use in ${context}`, async (t) => {
      const other = createServer().listen(0, '127.0.0.1');
      t.after(() => other.close());
      await once(other, 'listening');
      const port = String((other.address() as AddressInfo).port);
      const server = new MillraceProcess(createProject(files), ['server:run', '--port', port, '--context', context]);
      assert.equal(await server.exitCode, 1);
      assert.match(server.printed, new RegExp(`127.0.0.1:${port}: the port is already in use[^]*--port`));
    });
  }

  it('refuses to watch in Production', async () => {
    const words = ['server:run', '--port', '0', '--watch', '--context', 'Production'];
    assert.match((await runMillrace(createProject(files), words)).errorOutput, /not for Production/);
  });

  it('refuses what is no port', async () => {
    const { exitCode, errorOutput } = await runMillrace(createProject(files), ['server:run', '--port', '70000']);
    assert.equal(exitCode, 2);
    assert.match(errorOutput, /from 0 to 65535/);
  });
});

describe('build', () => {
  it('compiles the classes and warms the caches of Production, without a database', async () => {
    const rootPath = createProject(files);
    const { exitCode, output } = await runMillrace(rootPath, ['build']);
    assert.deepEqual([exitCode, output], [0, 'Compiled 1 class into Build.\nWarmed the caches of Production.\n']);
    assert.ok(existsSync(join(rootPath, 'Data/Temporary/Production/Configuration/Routes.cache')));
    assert.ok(!existsSync(join(rootPath, 'Data/Temporary/Production/Classes')));
    assert.ok(!existsSync(join(rootPath, 'Data/Persistent/Database.sqlite')));
  });
});

describe('server:run in an npm script', () => {
  it('stops when the shell between them is killed', async () => {
    const shell = `require('node:child_process').spawn(process.execPath, process.argv.slice(1), { stdio: 'inherit' })`;
    const env = { PORT: '0', npm_lifecycle_script: 'millrace server:run' };
    const server = new MillraceProcess(createProject(files), ['server:run'], env, ['-e', shell, '--', ...FROM_SOURCE]);
    const url = await server.prints(/http:\/\/127\.0\.0\.1:\d+\//);
    // This settles only once the server, too, has let go of the output.
    await server.stop();
    await assert.rejects(fetch(url));
  });
});
