import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { temporaryFolder } from '../../../test/support/project.ts';
import { readable } from './console-backend.ts';
import { LoggerFactory } from './logger-factory.ts';

function setUp(options = {}, backend = {}) {
  const rootPath = temporaryFolder();
  const factory = new LoggerFactory({
    loggers: { system: { default: { options: { logFileURL: 'Logs/System.log', ...options }, ...backend }, off: null } },
    secretNames: ['password', 'token', 'apiKey'],
    resolvePath: (path) => join(rootPath, path),
    requestId: () => 'request-1',
  });
  const file = join(rootPath, 'Logs/System.log');
  const entries = () =>
    readFileSync(file, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
  return { logger: factory.get('system'), factory, rootPath, file, entries };
}

test('an entry is one line of JSON with the request id', () => {
  const { logger, entries } = setUp();
  logger.notice('100%s\nforged', { level: 'emergency', count: 2n });
  const [{ level, message, requestId, data }, ...others] = entries();
  assert.deepEqual([level, message, requestId, others], ['notice', '100%s\nforged', 'request-1', []]);
  assert.deepEqual(data, { level: 'emergency', count: 2 });
});

test('entries below the threshold touch nothing, however the threshold is spelled', () => {
  for (const severityThreshold of [4, 'warning', '%LOG_WARNING%']) {
    const { logger, rootPath, entries } = setUp({ severityThreshold });
    logger.notice('no');
    assert.deepEqual(readdirSync(rootPath), []);
    logger.warning('yes');
    logger.emergency('yes');
    assert.equal(entries().length, 2);
  }
});

test('secrets are left out at any depth, and in URLs and errors', () => {
  const { logger, file, entries } = setUp();
  const error = Object.assign(new Error('No redis://:s3cret@host', { cause: new Error('inner') }), {
    values: ['s3cret'],
  });
  logger.error('GET /a?page=1&__csrfToken=s3cret', {
    error,
    users: [{ newPassword: 's3cret', name: 'Ada' }],
    headers: new Map([['X-Api-Key', 's3cret']]),
    body: 'password=s3cret&next=/reset?token=s3cret',
    connection: "host=db password='a s3cret' port=5432",
    line: 'Bearer s3crets3crets3cret',
  });
  assert.doesNotMatch(readFileSync(file, 'utf8'), /s3cret/);
  const [{ message, data }] = entries();
  assert.deepEqual([message, data.users[0].name], ['GET /a?page=1&__csrfToken=[redacted]', 'Ada']);
  assert.equal(data.connection, 'host=db password=[redacted] port=5432');
  assert.equal(data.error.cause.message, 'inner');
});

test('cycles, huge values and throwing getters still give an entry', () => {
  const { logger, file, entries } = setUp();
  const cycle = {};
  cycle.self = cycle;
  logger.info('a', cycle);
  logger.info('b', {
    many: Array.from({ length: 1e5 }, () => ({ a: 1 })),
    bytes: Buffer.alloc(1e6),
    text: '?'.repeat(1e6),
  });
  logger.info('c', {
    get broken() {
      throw new Error('no');
    },
  });
  assert.deepEqual([entries()[0].data, entries()[2].data], [{ self: '[circular]' }, '[unreadable]']);
  assert.ok(readFileSync(file).length < 100_000);
});

test('a full file is rotated', () => {
  const { logger, file, entries } = setUp({ maximumLogFileSize: 10, logFilesToKeep: 2 });
  for (const message of ['a', 'b', 'c', 'd']) logger.info(message);
  assert.equal(entries()[0].message, 'd');
  assert.match(readFileSync(`${file}.2`, 'utf8'), /"b"/);
  assert.ok(!existsSync(`${file}.3`));
});

test('while the file cannot be written, entries go to standard error', (context) => {
  const printed = context.mock.method(console, 'error', () => {});
  const { logger, rootPath, entries } = setUp();
  writeFileSync(join(rootPath, 'Logs'), '');
  logger.info('first');
  logger.info('second');
  assert.match(printed.mock.calls.map((call) => call.arguments[1]).join(), /^[^,]*.*can't be written.*first.*second/);
  assert.equal(printed.mock.callCount(), 3);
  rmSync(join(rootPath, 'Logs'));
  logger.info('third');
  assert.equal(entries()[0].message, 'third');
});

test('a terminal gets text that cannot control it', () => {
  const entry = { time: '2026-01-02T03:04:05.000Z', level: 'info', message: 'a\u001b[2J\nb', data: { c: 1 } };
  assert.equal(readable(entry), '03:04:05 INFO a [2J\n  b {"c":1}');
});

test('mistakes in the settings are named', () => {
  assert.throws(() => setUp({ severityThreshold: 'loud' }), /unknown severity "loud"/);
  assert.throws(() => setUp().factory.get('sistem'), { hint: 'Did you mean "system"?' });
});

test('long keys and many long texts make no long entry', () => {
  const { logger, entries } = setUp();
  logger.error('Refused', { ['k'.repeat(1_000_000)]: Array(100).fill('v'.repeat(20_000)) });
  assert.ok(JSON.stringify(entries()).length < 60_000);
});
