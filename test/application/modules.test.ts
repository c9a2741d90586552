import assert from 'node:assert/strict';
import { test } from 'node:test';
import { modules } from '../../src/application/application.ts';
import { CommandLine } from '../../src/core/console/command-line.ts';
import { Output } from '../../src/core/console/output.ts';
import { Kernel } from '../../src/core/kernel/kernel.ts';
import { runPhase } from '../../src/core/kernel/phases.ts';
import { objectManager } from '../../src/core/objects/services.ts';
import { database } from '../../src/data/database/services.ts';
import { defineViewHelper } from '../../src/fluid.ts';
import { httpServer } from '../../src/http/server/services.ts';
import { CommandCatalog } from '../../src/tools/cli/command-catalog.ts';
import { viewFactory } from '../../src/web/views/services.ts';
import { createProject } from '../support/project.ts';

const withModule = (module) => modules.toSpliced(-1, 0, module);

test('a feature joins an application with one line in the list of modules', async (t) => {
  const started = [];
  const chatModule = {
    name: 'chat',
    needs: ['views'],
    objects: { Chat: { create: () => 'the chat' } },
    tables: () => [{ name: 'chat_line', columns: { text: { type: 'string' } }, primaryKey: ['text'] }],
    viewHelpers: () => ({ chat: defineViewHelper({ render: () => 'hello' }) }),
    readinessChecks: () => ({ chat: () => false }),
    commands: () => [{ name: 'chat:list', summary: '', load: () => assert.fail() }],
    start: () => void started.push('chat'),
  };
  const settings = { Neos: { Flow: { http: { health: { enabled: true, readinessPath: '/ready' } } } } };
  const kernel = new Kernel({ rootPath: createProject(), context: 'Testing', settings }, withModule(chatModule));
  t.after(() => kernel.shutdown());
  await runPhase(kernel, 'prepare');
  await runPhase(kernel, 'start');

  assert.deepEqual(started, ['chat']);
  assert.equal(objectManager(kernel).get('Millrace\\Chat'), 'the chat');
  assert.deepEqual(await database(kernel).query('SELECT text FROM chat_line'), []);
  assert.equal(await viewFactory(kernel).createTemplateView({ templateSource: '<f:chat />' }).render(), 'hello');
  assert.equal((await httpServer(kernel).fetch(new Request('http://localhost/ready'))).status, 503);
  const cli = new CommandLine({ kernel, output: new Output(process.stdout, process.stderr, {}) });
  assert.equal((await CommandCatalog.of(cli, [])).find('chat:list').name, 'chat:list');
});

test('a module that is listed before one that it needs is refused', () => {
  assert.throws(() => new Kernel({}, [{ name: 'chat', needs: ['views'] }, ...modules]), /"chat" needs "views"/);
});
