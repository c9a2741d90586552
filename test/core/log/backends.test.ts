import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bootKernel } from '../../../src/application/boot.ts';
import { isInExecution, runInExecution } from '../../../src/base/execution/index.ts';
import { logger } from '../../../src/core/log/services.ts';
import { objectManager } from '../../../src/core/objects/services.ts';
import { logSettings, vaultPackage } from '../../support/backends.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';

const rootPath = createProject({
  ...vaultPackage,
  'Packages/Acme.Vault/Classes/Scripted.ts': `export class Scripted {
    constructor(private readonly context: { options: any }) { context.options.create?.(); }
    write = (entry: unknown) => this.context.options.write(entry);
    close() { return this.context.options.close?.(); }
  }`,
});
const SCRIPTED = 'Acme\\Vault\\Scripted';
const boot = (backend, options) =>
  bootKernel({
    rootPath,
    context: 'Testing',
    settings: logSettings({ default: null, own: { class: backend, options } }),
  });

function capture(context, method) {
  const printed = context.mock.method(console, method, () => {});
  // Node prints its own warnings there too.
  return () => printed.mock.calls.flatMap(({ arguments: [format, line] }) => (format === '%s' ? JSON.parse(line) : []));
}
const messagesOf = (entries) => entries.map(({ message }) => message);

for (const backend of ['FileBackend', 'ConsoleBackend', 'Acme\\Vault\\VaultLog']) {
  test(`${backend} has every entry from its threshold on by the end of the shutdown, in order and redacted`, async (context) => {
    const printed = capture(context, 'log');
    const file = join(temporaryFolder(), 'own.log');
    const kernel = await boot(backend, { logFileURL: file, shelf: 'log', severityThreshold: 'notice' });
    const shelf = objectManager(kernel).get('Acme\\Vault\\Vault').shelf('log');
    logger(kernel).info('no');
    for (const message of ['a', 'b', 'c']) logger(kernel).notice(message, { password: 'x', count: 1 });
    await kernel.shutdown();
    const written = () =>
      readFileSync(file, 'utf8')
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line));
    const entries = { FileBackend: written, ConsoleBackend: printed }[backend]?.() ?? [...shelf.values()];
    assert.deepEqual(messagesOf(entries), ['a', 'b', 'c']);
    const { level, name, pid, data, time } = entries[0];
    assert.deepEqual(
      [level, name, pid, data],
      ['notice', 'systemLogger', process.pid, { password: '[redacted]', count: 1 }],
    );
    assert.equal(new Date(time).toISOString(), time);
  });
}

test('entries from before its start arrive, those of its own work do not, and it closes before its dependency', async () => {
  const kernel = await boot('Acme\\Vault\\VaultLog', { severityThreshold: 'debug' });
  const { events } = objectManager(kernel).get('Acme\\Vault\\Vault');
  logger(kernel).info('last');
  await kernel.shutdown();
  assert.deepEqual(events, ['The vault opens.', 'last', 'log closed', 'vault shut']);
});

test('it works apart from the execution that logs', async () => {
  const seen = [];
  const kernel = await boot(SCRIPTED, { severityThreshold: 'error', write: () => void seen.push(isInExecution()) });
  await runInExecution(() => logger(kernel).error('a'));
  await kernel.shutdown();
  assert.deepEqual(seen, [false]);
});

for (const [how, fail] of Object.entries({ throws: assert.fail, rejects: async (reason) => assert.fail(reason) })) {
  test(`what a backend ${how} for goes to standard error, and later entries reach it`, async (context) => {
    const printed = capture(context, 'error');
    const taken = [];
    const write = ({ message }) => (message.startsWith('bad') ? fail('down') : void taken.push(message));
    const kernel = await boot(SCRIPTED, { severityThreshold: 'error', write, close: () => fail('stuck') });
    for (const message of ['bad 1', 'bad 2', 'good']) logger(kernel).error(message);
    await kernel.shutdown();
    logger(kernel).error('late');
    assert.match(messagesOf(printed()).join('|'), /^[^|]*"systemLogger.own".*down\|bad 1\|bad 2\|[^|]*stuck\|late$/);
    assert.deepEqual(taken, ['good']);
  });
}

test('a backend that hangs has a bounded queue, and does not hold up the shutdown', async (context) => {
  const printed = capture(context, 'error');
  const kernel = await boot(SCRIPTED, { severityThreshold: 'error', write: () => new Promise(() => {}) });
  for (let count = 0; count <= 10_000; count++) logger(kernel).error(String(count));
  assert.deepEqual(messagesOf(printed()).slice(1), ['10000']);
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const ticking = setInterval(() => context.mock.timers.tick(5000), 1);
  await kernel.shutdown().finally(() => clearInterval(ticking));
  assert.equal(printed().length, 10_002);
});

test('a backend that cannot be created stops the boot, and what waited for it is printed', async (context) => {
  const printed = capture(context, 'error');
  const settings = logSettings({
    first: { class: 'Acme\\Vault\\VaultLog', options: { severityThreshold: 'error' } },
    own: { class: SCRIPTED, options: { create: () => assert.fail('no channel') } },
  });
  await assert.rejects(bootKernel({ rootPath, context: 'Testing', settings }), /no channel/);
  assert.equal(messagesOf(printed()).at(-1), 'The vault opens.');
});
