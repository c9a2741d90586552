import assert from 'node:assert/strict';
import { it } from 'node:test';
import { onExecutionEnd, runInExecution } from './execution.ts';
import { callUnawaited } from './unawaited-work.ts';

it('runs the clean-ups that a clean-up adds', async () => {
  const done: string[] = [];
  await runInExecution(() =>
    onExecutionEnd(async () => {
      done.push('first');
      onExecutionEnd(() => done.push('added'));
    }),
  );
  assert.deepEqual(done, ['first', 'added']);
});

it('fails with a call that a clean-up has not awaited', async () => {
  const cleanup = (): void => void callUnawaited(() => Promise.reject(new Error('Refused')));
  await assert.rejects(async () => runInExecution(() => onExecutionEnd(cleanup)), { message: 'Refused' });
});
