import assert from 'node:assert/strict';
import { test } from 'node:test';
import { prepareKernel } from '../../../src/application/boot.ts';
import { createProject } from '../../support/project.ts';

const prepare = (yaml) =>
  prepareKernel({ rootPath: createProject({ 'Configuration/Settings.yaml': yaml }), context: 'Testing' });

for (const [yaml, path, line] of [
  ['Neos:\n', 'Neos', 1],
  ['Neos:\n  Flow: {}\n', 'Neos.Flow', 2],
  ['Neos:\n  Flow:\n    persistence:\n      # timeZone: UTC\n', 'Neos.Flow.persistence', 3],
]) {
  test(`an empty ${path} stops the boot at its line`, () =>
    assert.rejects(prepare(yaml), {
      code: 'CONFIGURATION_SETTING_INVALID',
      message: new RegExp(`setting ${path} holds no settings[^]*Settings\\.yaml:${line}`),
    }));
}

test('a section that the framework does not have may be empty', async () => {
  await (await prepare('Neos:\n  Flow:\n    utility:\n')).shutdown();
});
