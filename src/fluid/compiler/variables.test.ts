import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readProperty } from '../../base/values/property.ts';
import { Fluid } from '../fluid.ts';
import { defineViewHelper } from '../view-helper.ts';

const NAMES = 'title _id 0 7 length size keys time timestamp constructor prototype __proto__ valueOf caller'.split(' ');

/** Each value tells which member it came from. */
const MEMBERS = {
  field: (key: string) => ({ value: `field ${key}`, enumerable: true }),
  flag: () => ({ value: true, enumerable: true }),
  null: () => ({ value: null, enumerable: true }),
  undefined: () => ({ value: undefined, enumerable: true }),
  accessor: (key: string) => ({ get: () => `accessor ${key}` }),
  method: (key: string) => ({ value: () => `method ${key}` }),
  methodWithParameter: (key: string) => ({ value: (_: unknown) => assert.fail(`${key}() was called`) }),
};

const SUBJECTS = {
  plain: () => ({}),
  bare: () => Object.create(null),
  instance: () => new (class Post {})(),
  array: () => new (class List extends Array {})('first item', 'second item'),
  map: () => new (class Index extends Map<unknown, string> {})([7, ...NAMES.slice(0, 3)].map((key) => [key, 'entry'])),
  set: () => new (class Tags extends Set {})(),
  date: () => new (class Day extends Date {})(5000),
  function: () => () => 'called',
};

const member = fc.record({
  verb: fc.constantFrom('', 'get', 'is', 'has'),
  describe: fc.constantFrom(...Object.values(MEMBERS)),
  isInherited: fc.boolean(),
});

test('a compiled step of a path reads what readProperty reads', async () => {
  let seen: unknown;
  const see = defineViewHelper({
    arguments: { value: { type: 'mixed' } },
    render: ({ value }) => void (seen = value),
  });
  const fluid = new Fluid({ viewHelpers: { t: { see } } });
  const agrees = fc.asyncProperty(
    fc.constantFrom(...Object.values(SUBJECTS)),
    fc.constantFrom(...NAMES),
    fc.array(member, { maxLength: 4 }),
    async (create, name, members) => {
      const subject = create();
      const parent = Object.getPrototypeOf(subject);
      const hasOwnClass = ![null, Object.prototype, Function.prototype].includes(parent);
      for (const { verb, describe, isInherited } of members) {
        const key = verb === '' ? name : verb + name[0]!.toUpperCase() + name.slice(1);
        if (Array.isArray(subject) && key === 'length') continue;
        if (subject instanceof Date && key === 'getTime') continue;
        Reflect.defineProperty(isInherited && hasOwnClass ? parent : subject, key, describe(key));
      }
      seen = 'nothing';
      await fluid.renderString(`{t:see(value: subject.${name})}`, { subject });
      assert.equal(seen ?? null, readProperty(subject, name, 'template') ?? null);
    },
  );
  await fc.assert(agrees, { seed: 1, numRuns: 5000 });
});
