import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { test } from 'node:test';
import { createServer } from 'node:tls';
import { bootKernel } from '../../../src/application/boot.ts';
import { cacheManager } from '../../../src/data/cache/services.ts';
import { createProject, temporaryFolder } from '../../support/project.ts';
import { serviceUrls, skipWithout, skipWithoutService } from '../../support/services.ts';

const skip = (await skipWithoutService('redis')) || skipWithout('openssl', !spawnSync('openssl', ['version']).error);

function certificateForLocalhost() {
  const cwd = temporaryFolder();
  const words =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out cert';
  assert.equal(spawnSync('openssl', words.split(' '), { cwd }).status, 0);
  return { key: readFileSync(join(cwd, 'key')), cert: readFileSync(join(cwd, 'cert'), 'utf8') };
}

test('rediss:// names its host, and trusts the given CA for that host alone', { skip }, async (context) => {
  const { key, cert } = certificateForLocalhost();
  const redis = new URL(serviceUrls.redis);
  const names = [];
  const server = createServer({ key, cert }, (socket) => {
    names.push(socket.servername);
    pipeline(socket, connect(Number(redis.port), redis.hostname), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => server.close());
  const keyPrefix = `test:${randomUUID()}:`;
  const cacheAt = (host, ca) => ({
    backend: 'RedisBackend',
    backendOptions: { url: `rediss://${host}:${server.address().port}`, ca, keyPrefix, timeout: 20 },
  });
  const caches = {
    File: cacheAt('localhost', 'Configuration/ca.pem'),
    Text: cacheAt('localhost', cert),
    Untrusted: cacheAt('localhost'),
    OtherHost: cacheAt('127.0.0.1', cert),
    Missing: cacheAt('localhost', 'gone.pem'),
  };
  const rootPath = createProject({ 'Configuration/Caches.yaml': JSON.stringify(caches), 'Configuration/ca.pem': cert });
  const kernel = await bootKernel({ rootPath, context: 'Testing' });
  context.after(() => kernel.shutdown());

  for (const name of ['File', 'Text']) {
    const cache = cacheManager(kernel).getCache(name);
    await cache.set('key', name);
    assert.deepEqual([await cache.get('key'), await cache.remove('key')], [name, true]);
  }
  assert.deepEqual(names, ['localhost', 'localhost']);
  for (const [name, message] of Object.entries({ Untrusted: /self.signed/, OtherHost: /altnames/, Missing: /gone/ })) {
    await assert.rejects(cacheManager(kernel).getCache(name).get('key'), { code: 'CACHE_UNAVAILABLE', message });
  }
});
