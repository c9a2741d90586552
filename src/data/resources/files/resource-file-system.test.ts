import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { test } from 'node:test';
import fc from 'fast-check';
import { temporaryFolder, writeFiles } from '../../../../test/support/project.ts';
import { ResourcePaths } from '../../../core/packages/resource-paths.ts';
import { Spool } from '../spool.ts';
import { Storage } from '../stores/storage.ts';
import { FolderStore } from '../stores/folder-store.ts';
import { ResourceFileSystem } from './resource-file-system.ts';

const SHA1 = 'c157caef71d7ec99ec85a9c32543d9f074f42235';
const rootPath = temporaryFolder();
const resourcesPath = join(rootPath, 'Resources');
writeFiles(rootPath, {
  'outside.txt': 'outside',
  'Resources-old/a.txt': 'outside',
  'Resources/Private/a.txt': 'inside',
  [`Stored/c/1/5/7/${SHA1}`]: 'stored',
});
const paths = new ResourcePaths((key) => (key === 'Acme.Blog' ? resourcesPath : undefined));
const storages = [new Storage(new FolderStore(join(rootPath, 'Stored')))];
const files = new ResourceFileSystem(paths, storages, new Spool(join(rootPath, 'Spool')));
const uri = (path) => `resource://Acme.Blog/${path}`;

test('URIs resolve to paths, which need not exist', () => {
  assert.equal(paths.resolve(uri('Private//./New 100%/b.html')), join(resourcesPath, 'Private/New 100%/b.html'));
  assert.equal(paths.resolve(uri('Private/')), join(resourcesPath, 'Private/'));
  assert.equal(paths.resolve('/plain/path'), '/plain/path');
  assert.throws(() => paths.resolve('resource://Acme.Shop/a'), { code: 'RESOURCE_PACKAGE_UNKNOWN' });
});

test('neither dots, encoded separators nor links lead out', async () => {
  const links = {
    file: '../outside.txt',
    folder: '..',
    sibling: '../Resources-old',
    dangling: '../new.txt',
    loop: 'loop',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(resourcesPath, name));
  const attempts = ['../outside.txt', '%2e%2e/outside.txt', '..%2Foutside.txt', '..\\outside.txt', 'a\0'];
  for (const path of [...attempts, 'file', 'folder/new/b.txt', 'sibling/a.txt', 'dangling', 'loop']) {
    await assert.rejects(files.readFile(uri(path)), { code: 'RESOURCE_PATH_INVALID' }, path);
    await assert.rejects(files.writeFile(uri(path), ''), { code: 'RESOURCE_PATH_INVALID' }, path);
  }
  assert.ok(!existsSync(join(rootPath, 'new.txt')));
  assert.ok(!(await files.readdir(uri(''), { recursive: true })).some((name) => name.includes('outside')));
  symlinkSync('Private', join(resourcesPath, 'inner'));
  assert.equal(await files.readFile(uri('inner/a.txt'), 'utf8'), 'inside');
});

test('any path is refused or stays inside', () => {
  const piece = fc.constantFrom('.', '..', '/', '\\', '%2e', '%2f', 'Private', 'a.txt', ' ', '\0', 'x'.repeat(300));
  const staysInside = (pieces) => {
    try {
      return paths.resolve(uri(pieces.join(''))).startsWith(resourcesPath);
    } catch (error) {
      return error.code === 'RESOURCE_PATH_INVALID';
    }
  };
  fc.assert(fc.property(fc.array(piece), staysInside), { seed: 1, numRuns: 500 });
});

test('an open file reads, writes and seeks', async () => {
  const file = await files.open(uri('Private/open.txt'), 'w+');
  assert.equal(await file.write('Mühlbach'), 9);
  await file.seek(-4, 'end');
  await file.write('rad');
  await file.truncate(file.tell());
  await file.flush();
  await file.seek(1);
  assert.deepEqual([String(await file.read(2)), file.tell(), String(await file.read())], ['ü', 3, 'hlrad']);
  assert.deepEqual([(await file.read()).length, (await file.stat()).size], [0, 8]);
  await assert.rejects(file.seek(-9, 'current'), RangeError);
  await file.close();
  const appended = await files.open(uri('Private/open.txt'), 'a');
  await appended.write('!');
  assert.equal(appended.tell(), 9);
  await appended.close();
});

test('files and directories are created, listed, moved and removed', async () => {
  await files.mkdir(uri('Work/Deep'), { recursive: true });
  await pipeline(['a', 'b'], files.createWriteStream(uri('Work/one')));
  await files.appendFile(uri('Work/one'), 'c');
  const directory = await files.opendir(uri('Work'));
  while (await directory.read());
  await files.rename(uri('Work/one'), uri('Work/two'));
  await directory.rewind();
  assert.deepEqual([(await directory.read()).name, (await directory.read()).name].sort(), ['Deep', 'two']);
  await directory.close();
  assert.equal(await text(files.createReadStream(uri('Work/two'), { start: 1 })), 'bc');
  await assert.rejects(files.rmdir(uri('Work')), { code: 'ENOTEMPTY' });
  await files.unlink(uri('Work/two'));
  await files.rmdir(uri('Work/Deep'));
  assert.deepEqual([await files.readdir(uri('Work')), await files.exists(uri('Work/two'))], [[], false]);
});

test('encodings and rm work as in Node.js', async () => {
  await files.mkdir(uri('Old/Deep'), { recursive: true });
  await files.writeFile(uri('Old/Deep/a'), '61', 'hex');
  await files.appendFile(uri('Old/Deep/a'), '62', 'hex');
  assert.equal(await files.readFile(uri('Old/Deep/a'), 'utf8'), 'ab');
  assert.deepEqual(await files.createReadStream(`resource://${SHA1}`, { encoding: 'utf8' }).toArray(), ['stored']);
  await files.rm(uri('Old'), { recursive: true });
  assert.equal(await files.exists(uri('Old')), false);
});

test('a stored resource is read-only', async () => {
  const stored = `resource://${SHA1}`;
  assert.deepEqual([await files.readFile(stored, 'utf8'), (await files.stat(stored)).size], ['stored', 6]);
  const file = await files.open(stored);
  for (const change of [
    () => file.write('x'),
    () => files.open(stored, 'r+'),
    () => files.writeFile(stored, 'x'),
    () => files.unlink(stored),
    () => files.rm(stored),
    () => files.rename(stored, uri('moved')),
    () => files.copyFile(uri('Private/a.txt'), stored),
  ]) {
    await assert.rejects(change, { code: 'RESOURCE_READ_ONLY' });
  }
  await file.close();
  assert.equal(await files.exists(`resource://${'0'.repeat(40)}`), false);
  await assert.rejects(files.readFile(`resource://${'0'.repeat(40)}`), { code: 'ENOENT' });
});

test('a lock holds between processes, and ends with its process', async (context) => {
  const script = `
    const descriptor = require('node:fs').openSync(process.argv[1], 'r');
    console.log(require('fs-native-extensions').tryLock(descriptor, { shared: true }));
    process.stdin.resume();`;
  const child = spawn(process.execPath, ['-e', script, paths.resolve(uri('Private/a.txt'))], {
    cwd: import.meta.dirname,
  });
  context.after(() => child.kill());
  await once(child.stdout, 'data');
  const [file, other] = [await files.open(uri('Private/a.txt')), await files.open(uri('Private/a.txt'), 'a')];
  assert.deepEqual([await file.lock({ shared: true, timeout: 0 }), await file.lock({ timeout: 0 })], [true, false]);
  child.kill('SIGKILL');
  assert.deepEqual([await file.lock(), await other.lock({ shared: true, timeout: 0 })], [true, false]);
  await file.close();
  assert.equal(await other.lock({ timeout: 0 }), true);
  await other.close();
});
