import assert from 'node:assert/strict';
import { join } from 'node:path';
import { it } from 'node:test';
import { checkFolder } from '../../support/checked-project.ts';
import { repositoryPath } from '../../support/project.ts';

for (const context of ['Development', 'Production', 'Testing']) {
  it(`millrace check has nothing to say about the blog in ${context}`, async () => {
    const { report } = await checkFolder(join(repositoryPath, 'examples/blog'), '--context', context);
    const { findings, toPort, unfinished, checked } = report;
    assert.deepEqual([report.context, findings, unfinished], [context, [], []]);
    assert.deepEqual(toPort, { classes: [], viewHelpers: [], packages: [] });
    assert.ok(checked.routes > 0 && checked.templates > 0 && checked.classes > 0);
  });
}
