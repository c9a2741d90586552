import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importProblems } from '../scripts/import-rules.ts';

const modules = [
  { name: 'log', needs: [] },
  { name: 'objects', needs: ['log'] },
  { name: 'http', needs: ['objects'] },
  { name: 'cache', needs: [] },
];
const problemsOf = (sources) => importProblems(new Map(Object.entries(sources)), modules);

test('a feature may import the index of an earlier one that its module needs, also through another', () => {
  assert.deepEqual(problemsOf({ 'src/http/a.ts': `import { x } from '../core/log/index.ts';` }), []);
});

test('a dialect may name its engine, and so may a comment or a message', () => {
  const sources = {
    'src/data/database/dialects/sqlite/a.ts': `const engine = 'sqlite';`,
    'src/http/a.ts': `// Such as 'sqlite'.\nconst hint = 'Use Database.sqlite, or postgresql://host/name.';`,
  };
  assert.deepEqual(problemsOf(sources), []);
});

for (const [kind, sources, expected] of [
  ['an import of a later feature', { 'src/core/log/a.ts': `import '../../http/index.ts';` }, /may not import "http"/],
  ['a file past an index', { 'src/http/a.ts': `import type { X } from '../core/log/logger.ts';` }, /not the index/],
  ['a lazy import past an index', { 'src/http/a.ts': `await import('../core/log/logger.ts');` }, /not the index/],
  ['an entry point past an index', { 'src/index.ts': `export { x } from './http/a.ts';` }, /not the index/],
  ['an undeclared need', { 'src/data/cache/a.ts': `import '../../http/index.ts';` }, /needs "http"/],
  ['the package itself', { 'src/http/a.ts': `import 'millrace';` }, /part of no feature/],
  ['an unlisted folder', { 'src/web/chat/a.ts': '' }, /in no row/],
  ['a circle', { 'src/http/a.ts': `import './b.ts';`, 'src/http/b.ts': `import type {} from './a.ts';` }, /circle/],
  ["a test of an engine's name", { 'src/http/a.ts': `\nif (engine !== 'mariadb') run();` }, /a\.ts:2: .* its dialect/],
  ['a comparison of engines', { 'src/http/a.ts': `const is = database.engine === name;` }, /its dialect/],
  ['a table keyed by engine', { 'src/http/a.ts': `const types = { sqlite: 'CLOB' };` }, /its dialect/],
  ['a file of one engine', { 'src/data/database/a.ts': `import './dialects/sqlite/b.ts';` }, /its dialect/],
  [
    'a crowded folder',
    Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`src/http/${index}.ts`, ''])),
    /more than 19/,
  ],
]) {
  test(`${kind} is reported`, () => {
    const problems = problemsOf(sources);
    assert.equal(problems.length, 1);
    assert.match(problems[0], expected);
  });
}
