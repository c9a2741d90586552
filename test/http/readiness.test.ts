import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Application } from '../../src/index.ts';
import { createProject } from '../support/project.ts';

async function readinessWith(minimumFreeSpace) {
  const settings = { Neos: { Flow: { http: { health: { enabled: true, minimumFreeSpace } } } } };
  const application = await Application.boot({ rootPath: createProject(), context: 'Testing', settings });
  const response = await application.fetch(new Request('http://localhost/health/ready'));
  await application.shutdown();
  return [response.status, (await response.json()).checks];
}

test('an application is not ready while its disk lacks the least free space', async () => {
  assert.deepEqual(await readinessWith('1K'), [200, { server: true }]);
  assert.deepEqual(await readinessWith('1000000G'), [503, { server: true, disk: false }]);
});
