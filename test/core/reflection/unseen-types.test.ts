import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Kernel } from '../../../src/core/kernel/kernel.ts';
import { bootWarnings } from '../../../src/core/log/services.ts';
import { findClassFiles } from '../../../src/core/reflection/loading/class-files.ts';
import { loadBuild } from '../../../src/core/reflection/loading/load-build.ts';
import { catalogOf } from '../../../src/core/reflection/loading/load-sources.ts';
import { writeBuild } from '../../../src/core/reflection/services.ts';
import { describeType } from '../../../src/core/reflection/types.ts';
import { writeFiles } from '../../support/project.ts';
import { bootShop, shop, shopProject } from '../../support/shop.ts';

const pathsTo = (folder: string): string => `{ // shared
  "compilerOptions": { "baseUrl": "../Packages/Acme.Shop", "paths": { "@/*": ["Classes/${folder}/*"] } } }`;

const packagesOf = (rootPath: string) => [
  { key: 'Acme.Shop', namespace: 'Acme\\Shop', classesPath: join(rootPath, 'Packages/Acme.Shop/Classes') },
];

function aliasedProject(): string {
  const rootPath = shopProject({
    'Real/Clock.ts': `export class Clock { now = 'real'; }`,
    'Fake/Clock.ts': `export class Clock { now = 'fake'; }`,
    'words.ts': `export const PREFIX = 'it is ';`,
    'Desk.ts': `import { Clock } from '@/Clock.ts'; import { PREFIX } from 'Classes/words';
      export class Desk { constructor(readonly clock: Clock) {} tell() { return this.clock instanceof Clock && PREFIX + this.clock.now; } }`,
  });
  writeFiles(rootPath, { 'tsconfig.json': '{ "extends": "./Shared/base.json" }', 'Shared/base.json': pathsTo('Real') });
  return rootPath;
}

test('the paths of tsconfig.json work from source and in a build', async () => {
  const rootPath = aliasedProject();
  await writeBuild(new Kernel({ rootPath }));
  for (const context of ['Testing', 'Production']) {
    const app = await bootShop(rootPath, context);
    assert.deepEqual([app.get('Desk').tell(), bootWarnings(app.kernel)], ['it is real', []]);
    await app.shutdown();
  }
});

test('cached facts and a build follow a change of the paths', async () => {
  const rootPath = aliasedProject();
  const clockType = async (): Promise<string> => {
    const { facts } = await catalogOf(findClassFiles(packagesOf(rootPath)), join(rootPath, 'Data'));
    return describeType(facts.find(({ objectName }) => objectName === shop('Desk'))!.fields[0]!.type);
  };
  await writeBuild(new Kernel({ rootPath }));
  assert.equal(await clockType(), shop('Real\\Clock'));
  writeFiles(rootPath, { 'Shared/base.json': pathsTo('Fake') });
  assert.equal(await clockType(), shop('Fake\\Clock'));
  assert.match((await loadBuild(rootPath, packagesOf(rootPath))).message, /base.json has changed/);
  writeFiles(rootPath, { 'Packages/tsconfig.json': pathsTo('Real') });
  assert.equal(await clockType(), shop('Real\\Clock'));
});

test('a build in the first format of facts is still used', async () => {
  const rootPath = shopProject({ 'Clock.ts': 'export class Clock {}' });
  await writeBuild(new Kernel({ rootPath }));
  const file = join(rootPath, 'Build/facts.json');
  const { catalog, ...manifest } = JSON.parse(readFileSync(file, 'utf8')).content;
  const content = { ...manifest, catalogue: { facts: catalog.facts, modules: catalog.modules } };
  writeFileSync(file, JSON.stringify({ format: 1, content }));
  assert.ok((await loadBuild(rootPath, packagesOf(rootPath))).classOf(shop('Clock')));
});

test('what reflection cannot see is a warning with its place', async (t) => {
  const app = await bootShop({
    'Model.ts': `import { EventEmitter } from 'node:events';
      import type { Gone } from './Gone'; export interface Note { gone: Gone }
      const Archivable = (base) => class extends base { archived = false; @transient() cached = 0; };
      const identical = (base) => base; export class Item {}
      @entity() export class Ticket extends Archivable(Item) {}
      @entity() export class Hidden extends identical(Item) {}
      @entity() export class Loud extends EventEmitter {}`,
  });
  t.after(() => app.shutdown());
  const warnings = bootWarnings(app.kernel).map(({ line, reason }) => `${line} ${reason}`);
  const expected = [
    /^2 .*"\.\/Gone"/,
    /^5 .*"archived" of the mixin Archivable/,
    /^6 .*mixin identical/,
    /^7 .*EventEmitter/,
  ];
  assert.equal(warnings.length, expected.length, warnings.join('\n'));
  expected.forEach((pattern, index) => assert.match(warnings[index]!, pattern));
});
