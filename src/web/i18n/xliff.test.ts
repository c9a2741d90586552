import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { createProject } from '../../../test/support/project.ts';
import { escapeHtml } from '../../base/text/html.ts';
import { parseXliff, readXliff } from './xliff.ts';

const document = (target, head = '') =>
  `${head}<xliff version="1.2"><file><body>\n<trans-unit id="a"><source>Size</source><target>${target}</target></trans-unit></body></file></xliff>`;
const targetIn = ([file]) => file.units.get('a').targets[0];
const declaring = (encoding) => document('Größe', `<?xml version="1.0" encoding="${encoding}"?>`);

test('a file reads the same in any marked or declared encoding', () => {
  const read = (bytes) => targetIn(readXliff(join(createProject({ 'Main.xlf': bytes }), 'Main.xlf')));
  assert.equal(read(`\uFEFF${declaring('UTF-8')}`), 'Größe');
  assert.equal(read(Buffer.from(`\uFEFF${declaring('UTF-16')}`, 'utf16le')), 'Größe');
  assert.equal(read(declaring('UTF-16')), 'Größe');
  assert.equal(read(Buffer.from(declaring('ISO-8859-1'), 'latin1')), 'Größe');
  assert.throws(() => read(Buffer.from(declaring('UTF-8'), 'latin1')), { code: 'FILE_ENCODING', line: 2 });
});

test('entities of a document type are neither loaded nor expanded', () => {
  for (const definition of ['SYSTEM "secret.txt"', '"laugh"']) {
    const source = document('&x;', `<!DOCTYPE xliff [<!ENTITY x ${definition}>]>`);
    assert.throws(() => parseXliff(source, 'Main.xlf'), { code: 'I18N_XLIFF_INVALID', file: 'Main.xlf', line: 2 });
  }
});

test('CDATA and inline elements are text, and alternatives are not', () => {
  const source = document('<![CDATA[<b>]]>a<g id="1">b</g></target><alt-trans><target>no</target></alt-trans><target>');
  assert.equal(targetIn(parseXliff(source, '')), '<b>ab');
});

test('deep nesting is refused', () => {
  assert.throws(() => parseXliff(document('<g>'.repeat(100_000)), ''), { message: /nested more than/ });
});

test('any escaped text reads back the same', () => {
  const property = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
    assert.equal(targetIn(parseXliff(document(escapeHtml(text)), '')), text);
  });
  fc.assert(property, { seed: 1 });
});
