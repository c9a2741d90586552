import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Execution, runInExecution } from '../../../src/base/execution/index.ts';
import { despiteTimeout } from '../../../src/data/database/index.ts';
import { connectTo, engines, runScripts, skipWithoutDatabase, temporaryDatabase } from '../../support/databases.ts';

const INCREMENT = 'UPDATE counter SET n = n + 1';

for (const engine of engines) {
  describe(`an execution that times out on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    async function withCounter(test) {
      const url = await temporaryDatabase(engine);
      await runScripts(url, ['CREATE TABLE counter (n INT)', 'INSERT INTO counter VALUES (0)']);
      const [database, other] = [connectTo(test, url), connectTo(test, url)];
      const count = async () => (await database.query('SELECT n FROM counter'))[0].n;
      await count();
      const execution = new Execution();
      const run = (work) => runInExecution(work, execution) as Promise<unknown>;
      return { database, other, count, run, timeOut: () => execution.timeOut(new Error('timed out')) };
    }

    it('writes nothing afterwards, and can still read', async (test) => {
      const { database, count, run, timeOut } = await withCounter(test);
      await run(async () => {
        const interrupted = database.transaction(async () => (await database.execute(INCREMENT), timeOut()));
        await assert.rejects(interrupted, /timed out/);
        await assert.rejects(database.execute(INCREMENT), /timed out/);
        await assert.rejects(
          database.transaction(() => database.execute(INCREMENT)),
          /timed out/,
        );
        assert.equal(await count(), 0);
        await despiteTimeout(() => database.execute(INCREMENT));
      });
      assert.equal(await count(), 1);
    });

    it('gives up a write that waits for a lock', async (test) => {
      const { database, other, count, run, timeOut } = await withCounter(test);
      let waiting;
      await other.transaction(async () => {
        await other.execute('UPDATE counter SET n = 10');
        waiting = assert.rejects(run(() => database.execute(INCREMENT)));
        await sleep(100);
        timeOut();
        await waiting;
      });
      await other.execute('UPDATE counter SET n = n + 10');
      assert.equal(await count(), 20);
    });

    it('completes what follows a commit', async (test) => {
      const { database, count, run, timeOut } = await withCounter(test);
      await run(() => database.transaction(() => database.afterCommit(() => (timeOut(), database.execute(INCREMENT)))));
      assert.equal(await count(), 1);
    });
  });
}
