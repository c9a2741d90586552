import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { runInExecution } from '../../../base/execution/execution.ts';
import { currentHttpRequest, HttpRequest } from '../../../http/messages/http-request.ts';
import { HashingQueue } from './hashing-queue.ts';

const inRequest = async (work) => runInExecution(() => (currentHttpRequest.set(new HttpRequest({ uri: '/' })), work()));

it('runs a few hashes at once, lets some requests wait, and refuses the rest', async () => {
  const queue = new HashingQueue({ concurrent: 2, waiting: 3 });
  let [running, most] = [0, 0];
  const hash = async () => {
    most = Math.max(most, ++running);
    await nextTurn();
    running--;
    return 'hashed';
  };
  const outcomeOf = () => inRequest(() => queue.run(hash)).catch(({ status }) => status);
  assert.deepEqual(await Promise.all(Array.from({ length: 7 }, outcomeOf)), [...Array(5).fill('hashed'), 503, 503]);
  assert.deepEqual([most, await outcomeOf()], [2, 'hashed']);
});

it('lets a command, or one request, ask for any number', async () => {
  const queue = new HashingQueue({ concurrent: 1, waiting: 1 });
  const hashMany = () => Promise.all(Array.from({ length: 20 }, (_, index) => queue.run(() => index)));
  assert.deepEqual([(await hashMany()).length, (await inRequest(hashMany)).length], [20, 20]);
});

it('goes on after a failure, and with a strategy that calls another', async () => {
  const queue = new HashingQueue({ concurrent: 1, waiting: 0 });
  await assert.rejects(queue.run(() => Promise.reject(new Error('broken'))));
  assert.equal(await inRequest(() => queue.run(() => queue.run(() => 'inner'))), 'inner');
});
