import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { temporaryFolder, writeFiles, type Files } from '../../../../test/support/project.ts';
import { findClassFiles } from '../loading/class-files.ts';
import { Reflection } from '../reflection.ts';
import { describeType } from '../types.ts';
import { readCatalog } from './read-catalog.ts';
import { summariseModule } from './summarise-module.ts';

const SEEDED = { seed: 7, numRuns: 200 };

function reflect(files: Files, classesPath = temporaryFolder()): Reflection {
  writeFiles(classesPath, files);
  const classFiles = findClassFiles([{ key: 'Acme', namespace: 'Acme', classesPath }]);
  return new Reflection(readCatalog(classFiles, join(classesPath, '.cache')).catalog.facts, new Map());
}

function fieldTypes(reflection: Reflection, objectName = 'Acme\\Subject'): Record<string, string> {
  return Object.fromEntries(reflection.fieldsOf(objectName).map(({ name, type }) => [name, describeType(type)]));
}

function assertFields(cases: Record<string, string>, preamble = '', files: Files = {}): void {
  const fields = Object.keys(cases).map((text, index) => `field${index}${text};`);
  const reflection = reflect({ ...files, 'Subject.ts': `${preamble}\nexport class Subject { ${fields.join('\n')} }` });
  const types = Object.values(fieldTypes(reflection));
  assert.deepEqual(Object.fromEntries(Object.keys(cases).map((text, index) => [text, types[index]])), cases);
}

test('declared types', () => {
  assertFields(
    {
      ': Integer | null': 'Integer | null',
      ': readonly Date[]': 'Array<Date>',
      ': { [key: string]: boolean }': 'Record<string, boolean>',
      ': Map<string, Point>': 'Map<string, Acme\\Point>',
      ': Maybe<bigint>': 'bigint | undefined',
      ': (typeof SIZES)[number]': '"s" | "m"',
      ': keyof Point': '"x" | "y"',
      ': Point["y"]': 'string',
      ': Omit<Point, "x"> & { z: 1 }': '{ y, z }',
      ': Exclude<"a" | "b", "a">': '"b"',
      ': string & { brand: "Id" }': 'string',
      ': State.Live': '1',
      ': Collection<Point>': 'Millrace\\Collection<Acme\\Point>',
      ': [string, number]': '[string, number]',
      ': Tree': 'string | Array<unknown>',
    },
    `import type { Collection, Integer } from 'millrace';
     interface Point { x: number; y: string }
     type Maybe<T> = T | undefined;
     type Tree = string | Tree[];
     const SIZES = ['s', 'm'] as const;
     enum State { Draft, Live }`,
  );
});

test('types inferred from initial values', () => {
  assertFields(
    {
      " = ''": 'string',
      ' = -1.5': 'number',
      ' = 60 * 60': 'number',
      ' = new Date()': 'Date',
      ' = [1, 2]': 'Array<number>',
      ' = State.Draft': 'State',
      ' = LIMIT': 'number',
      ' = crypto.randomUUID()': 'string',
      ' = compute()': 'unknown',
      ' = null': 'unknown',
    },
    'enum State { Draft } const LIMIT = 5;',
  );
});

test('names are followed through imports, re-exports and installed packages', () => {
  assertFields(
    {
      ': Renamed': 'Acme\\Mail\\Mailer',
      ': all.Sender': 'Acme\\Mail\\Mailer',
      ': Queue': 'Acme\\Mail\\Queue',
      ": import('./Mail/Mailer.js').Mailer": 'Acme\\Mail\\Mailer',
      ': all.Logger': 'Millrace\\Logger',
      ': Client': 'search\\Client',
      ': all.Missing': './Mail\\Missing',
    },
    `import { Sender as Renamed } from './Mail'; import * as all from './Mail';
     import Queue from './Mail/Queue.ts'; import type { Client } from 'search';`,
    {
      'Mail/Mailer.ts': 'export interface Mailer {}',
      'Mail/Queue.ts': 'export default class {}',
      'Mail/index.ts': `export type { Mailer as Sender } from './Mailer'; export * from './circle';`,
      'Mail/circle.ts': `export * from './index'; export { Logger } from 'millrace';`,
      'node_modules/search/package.json': '{ "types": "index.d.ts" }',
      'node_modules/search/index.d.ts': 'export declare class Client {}',
    },
  );
});

test('members come with visibility, defaults, doc comments and lines', () => {
  const reflection = reflect({
    'Subject.ts': `export class Subject {
      static ignored = 1;
      constructor(protected readonly name: string, size = 3) {}
      get total(): number { return 0; }
      find(id: string): void;
      /**
       * Finds things.
       * @param page - Counted from 1
       */
      async find(id: string, page = 1, ...tags: string[]) {}
      #secret() {}
    }`,
  });
  assert.deepEqual(
    reflection
      .fieldsOf('Acme\\Subject')
      .map(({ name, kind, visibility, readonly }) => [name, kind, visibility, readonly]),
    [
      ['name', 'field', 'protected', true],
      ['total', 'accessor', 'public', true],
    ],
  );
  const [find, secret] = reflection.methodsOf('Acme\\Subject');
  assert.deepEqual([find!.async, find!.doc, find!.line, secret!.visibility], [true, 'Finds things.', 10, 'private']);
  assert.deepEqual(
    find!.parameters.map(({ name, optional, rest, defaultText, doc }) => [name, optional, rest, defaultText, doc]),
    [
      ['id', false, false, undefined, undefined],
      ['page', true, false, '1', 'Counted from 1'],
      ['tags', false, true, undefined, undefined],
    ],
  );
});

test('a class inherits members and supertypes, with type arguments filled in', () => {
  const reflection = reflect({
    'Subject.ts': `import { Repository } from 'millrace';
      interface Source<T> {} interface Store<T> extends Source<T[]> {}
      abstract class Base<T> extends Repository<T> implements Store<T> { latest?: T; constructor(first: T) { super(); } }
      export class Subject extends Base<Date> {}
      class Hen extends Egg {} class Egg extends Hen {}`,
  });
  assert.deepEqual(fieldTypes(reflection), { latest: 'Date' });
  assert.equal(describeType(reflection.constructorParametersOf('Acme\\Subject')[0]!.type), 'Date');
  assert.equal(describeType(reflection.supertypeOf('Acme\\Subject', 'Acme\\Source')!), 'Acme\\Source<Array<Date>>');
  assert.ok(reflection.isSubtypeOf('Acme\\Subject', 'Millrace\\Repository'));
  assert.equal(reflection.ancestryOf('Acme\\Hen').length, 2);
});

test('of two classes with one name in a folder, the file of that name keeps it', () => {
  const reflection = reflect({ 'Cart.ts': 'class Item {}', 'Item.ts': 'export class Item {}' });
  assert.deepEqual(
    reflection.all.map(({ objectName }) => objectName),
    ['Acme\\Cart\\Item', 'Acme\\Item'],
  );
});

test('a cached file follows a change in the file that it imports', () => {
  const folder = temporaryFolder();
  const subject = `import type { Id } from './Id'; export class Subject { id!: Id }`;
  assert.equal(fieldTypes(reflect({ 'Subject.ts': subject, 'Id.ts': 'export type Id = string' }, folder)).id, 'string');
  assert.equal(fieldTypes(reflect({ 'Id.ts': 'export type Id = boolean' }, folder)).id, 'boolean');
});

test('any type means the same when it is written in place and behind aliases in other files', () => {
  const { type } = fc.letrec<{ type: string }>((tie) => ({
    type: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom('string', 'number', 'Date', 'null', '"a"', '-1', 'true', 'Integer'),
      tie('type').map((inner) => `(${inner})[]`),
      tie('type').map((inner) => `Record<string, ${inner}>`),
      tie('type').map((inner) => `Promise<${inner}>`),
      tie('type').map((inner) => `{ key?: ${inner} }`),
      fc.tuple(tie('type'), tie('type')).map((members) => members.join(' | ')),
    ),
  }));
  const types = fc.sample(type, SEEDED);
  const fields = types.map((text, index) => `direct${index}: ${text}; aliased${index}: Same<far.Type${index}>;`);
  const facts = reflect({
    'Aliases.ts': types.map((text, index) => `export type Type${index} = ${text};`).join('\n'),
    'index.ts': `export * as far from './Aliases'; export type Same<T> = T;`,
    'Subject.ts': `import type { far, Same } from './index'; export class Subject { ${fields.join('\n')} }`,
  }).fieldsOf('Acme\\Subject');
  types.forEach((text, index) => {
    assert.deepEqual(facts[2 * index + 1]!.type, facts[2 * index]!.type, text);
    assert.doesNotMatch(JSON.stringify(facts[2 * index]!.type), /unknown/, text);
  });
});

test('a damaged source gives a summary, or a syntax error with its place', () => {
  const source = `import a, { b as c } from './d'; export * as e from './f'; export enum G { H = 1, 'i' = 'j' }
    /** K */ @l() export default abstract class M<N> extends O(P)<N> implements Q { declare r?: N[]; accessor s = { t: -1 };
    constructor(private u: V | null = null, { w }: X, ...y: Z[]) {} get a(): keyof B {} #c<D>(this: E): void {} }`;
  const cut = fc.tuple(fc.nat(source.length), fc.nat(12));
  const property = fc.property(cut, ([start, length]) => {
    try {
      JSON.stringify(summariseModule('M.ts', source.slice(0, start) + source.slice(start + length)));
    } catch (error) {
      const { code, line } = error as { code?: string; line?: number };
      if (code !== 'CLASS_SYNTAX' || !line) throw error;
    }
  });
  assert.ok(summariseModule('M.ts', source).declarations.M);
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

test('a decorator of the framework that is not called is a mistake, with its place', () => {
  const summarise = (code: string) =>
    summariseModule(
      'M.ts',
      `import { entity, identity as key } from 'millrace'; import { own } from './own';\n${code}`,
    );
  assert.throws(() => summarise('@entity export class M {}'), { line: 2, column: 1, hint: 'Write @entity().' });
  assert.throws(() => summarise('class M {\n@key a = 1 }'), { line: 3, hint: 'Write @key().' });
  assert.ok(summarise('@entity() @own export class M { @key() @own a = 1 }').declarations.M);
});

test('an aspect that is not exported is a mistake', () => {
  const source = `import { aspect } from 'millrace';\n@aspect() class Audit {}`;
  assert.throws(() => summariseModule('M.ts', source), { line: 2, hint: 'Write "export class Audit".' });
  assert.ok(summariseModule('M.ts', `${source} export { Audit as Other };`).exports.Other);
});

test('an imported class keeps its object name though its export was forgotten', () => {
  const reflection = reflect({
    'Mailer.ts': 'class Mailer {}',
    'Subject.ts': `import { Mailer } from './Mailer.ts'; export class Subject { mailer!: Mailer }`,
  });
  assert.equal((reflection.fieldsOf('Acme\\Subject')[0]!.type as { name: string }).name, 'Acme\\Mailer');
});

test('a name means what it is declared as, whatever it is called', () => {
  assertFields(
    {
      ': Int': 'Integer',
      ': flow.Integer': 'Integer',
      ': Whole': 'Integer',
      ': Integer': 'Acme\\Integer',
      ': R<Int>': 'Millrace\\Ref<Integer>',
    },
    `import type { Integer as Int, Ref as R } from 'millrace'; import * as flow from 'millrace';
     import type { Whole } from './Names'; class Integer {}`,
    { 'Names.ts': `export type { Integer as Whole } from 'millrace';` },
  );
});

test('utility types work on type parameters, enums and optional properties', () => {
  assertFields(
    {
      ': Input<Point>': '{ y }',
      ': Field<Point, "y">': 'string',
      ': Box': 'Acme\\Box<string, Array<string>>',
      ': Boxed': 'Acme\\Box<Date, Array<Date>>',
      ': Exclude<State, State.Draft>': '1 | 2',
      ': Extract<"a" | 1, string>': '"a"',
      ': Point["z"]': 'Date | undefined',
      ': Partial<Record<string, Date>>': 'Record<string, Date>',
      ': Partial<Point | Named | null>': '{ x, y, z } | { x, name } | null',
      ': ({ a: 1 } | { b: 1 }) & { c: 1 }': '{ a, c } | { b, c }',
      ': keyof Named & string': '"x" | "name"',
      ': ByName<Date>': 'Record<string, Date>',
      ': keyof Named': '"x" | "name"',
    },
    `interface Point { x: number; y: string; z?: Date }
     interface Box<T = string, List = T[]> {} type Boxed<T = Date> = Box<T>;
     interface ByName<T> { [name: string]: T }
     interface Named extends Pick<Point, 'x'> { name: string }
     type Input<T> = Omit<T, 'x' | 'z'>; type Field<T, Key extends keyof T> = T[Key];
     enum State { Draft, Live, Gone }`,
  );
});

test("a utility type in a generic base class gets the subclass's argument", () => {
  const reflection = reflect({
    'Subject.ts': `class Point { x = 0; y = 0 } abstract class Base<T> { draft!: Omit<T, 'x'> }
      export class Subject extends Base<Point> {} export class Knot extends Base<Knot> {}`,
  });
  assert.deepEqual(fieldTypes(reflection), { draft: '{ y }' });
  assert.deepEqual(Object.keys(fieldTypes(reflection, 'Acme\\Knot')), ['draft']);
});

test('a class has the members of its mixins, and names those that cannot be read', () => {
  const reflection = reflect({
    'Mixins.ts': `export const Archivable = (base) => class extends base { archived = false; };
      export function Dated(Base) { class WithDate extends Archivable(Base) { at = new Date(); } return WithDate as never; }`,
    'Subject.ts': `import { Dated as D } from './Mixins'; import { Repository } from 'millrace';
      class Item { name = '' } const Base = D(Item); const Renamed = Repository;
      export class Subject extends Base { own = 1 }
      export class Other extends compose(Item) {} export class Items extends Renamed<Item> {}`,
  });
  assert.deepEqual(fieldTypes(reflection), { name: 'string', archived: 'boolean', at: 'Date', own: 'number' });
  assert.deepEqual(reflection.factsOf('Acme\\Other')!.unseenMixins, ['compose']);
  assert.equal(describeType(reflection.factsOf('Acme\\Items')!.extends!), 'Millrace\\Repository<Acme\\Item>');
});
