import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { cleanFilename, decodePath, encodePath } from './filenames.ts';

test('names lose their folders and control characters, and keep their extension when cut', () => {
  assert.equal(cleanFilename('C:\\Users\\a/../Mu\u0308hle\r\n\u202e.png'), 'Mühle.png');
  assert.equal(cleanFilename('..'), 'file');
  assert.equal(cleanFilename(`${'ü'.repeat(300)}.jpeg`), `${'ü'.repeat(125)}.jpeg`);
});

test('URIs are spelled as Flow spells them', () => {
  assert.equal(encodePath("a/Leseprobe 1 (Fluß)'#?.txt"), 'a/Leseprobe%201%20%28Flu%C3%9F%29%27%23%3F.txt');
});

test('any clean name survives the way through a URI', () => {
  const survives = (given) => decodePath(encodePath(cleanFilename(given))) === cleanFilename(given);
  fc.assert(fc.property(fc.string({ unit: 'binary', maxLength: 300 }), survives), { seed: 1 });
});
