import assert from 'node:assert/strict';
import { it } from 'node:test';
import { STREAM_BATCH_SIZE } from '../driver.ts';
import { StreamPool } from './stream-pool.ts';

const LIMITS = { poolSize: 1, queueSize: 9, queryTimeout: 20_000, streamHoldTime: 20_000, streamBufferSize: 2 ** 20 };
const batchOf = (n) => Array.from({ length: STREAM_BATCH_SIZE }, () => [n, 2n ** 60n, Buffer.from('a'), null]);

function poolWith(limits = {}) {
  const pool = new StreamPool(async () => ({ isBroken: false, async close() {} }), { ...LIMITS, ...limits });
  return (batches, onEnd = () => {}) =>
    pool.read(async function* () {
      try {
        for (const batch of batches) {
          if (batch instanceof Error) throw batch;
          yield batch;
        }
      } finally {
        onEnd();
      }
    });
}

async function restOf(stream) {
  const batches = [];
  for await (const batch of stream) batches.push(batch);
  return batches;
}

it('lets any number of stalled readers share one connection, and gives each all of its rows', async () => {
  const read = poolWith();
  const results = [0, 10, 20].map((first) => [batchOf(first), batchOf(first + 1), batchOf(first + 2), [[first]]]);
  const streams = results.map((batches) => read(batches));
  const firsts = await Promise.all(streams.map((stream) => stream.next()));
  for (const [index, stream] of streams.entries()) {
    assert.deepEqual([firsts[index].value, ...(await restOf(stream))], results[index]);
  }
});

it('gives the connection back after streamHoldTime, and reports a failure after the rows before it', async () => {
  let stream;
  await new Promise((released) => {
    const keepAlive = setInterval(() => {}, 1000);
    stream = poolWith({ streamHoldTime: 5 })([batchOf(1), batchOf(2), new Error('lost')], () => {
      clearInterval(keepAlive);
      released();
    });
    void stream.next();
  });
  assert.deepEqual((await stream.next()).value, batchOf(2));
  await assert.rejects(stream.next(), /lost/);
});

it('cuts off a slow reader whose rest does not fit, but only for one that waits', async () => {
  const read = poolWith({ streamBufferSize: 1, streamHoldTime: 5 });
  const batches = [1, 2, 3, 4].map(batchOf);
  const alone = read(batches);
  await alone.next();
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.deepEqual(await restOf(alone), batches.slice(1));

  const stalled = read(batches);
  await stalled.next();
  assert.deepEqual(await restOf(read([[[1]]])), [[[1]]]);
  await assert.rejects(restOf(stalled), { status: 503, message: /streamBufferSize/ });
});

it('refuses at once when the queue is full', async () => {
  const read = poolWith({ queueSize: 0 });
  const first = read([batchOf(1)]);
  await first.next();
  await assert.rejects(read([]).next(), { status: 503, message: /queueSize/ });
  await first.return();
});
