import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { migrator } from '../../../src/data/database/services.ts';
import { createDatabase, engines, skipWithoutDatabase } from '../../support/databases.ts';
import { bootDomain, domainFiles } from '../../support/domain.ts';
import { createProject } from '../../support/project.ts';

const CLASSES = {
  Token: '@valueObject() export class Token { constructor(readonly value: string) {} }',
  Cents: `@valueObject() export class Cents {
    readonly cents: Integer;
    constructor(euros: number) { this.cents = euros * 100; Object.freeze(this); }
  }`,
  Other: '@entity() export class Other {}',
  Item: `@entity({ table: 'item' }) export class Item {
    @column({ length: 5 }) code: string | null = null;
    views: Integer = 0;
    serial = 0n;
    ratio = 0;
    @column({ type: 'decimal', precision: 10, scale: 2 }) price = 0;
    @column({ type: 'decimal', precision: 30, scale: 18 }) balance = '0';
    seen = new Date(0);
    @column({ precision: 3 }) exact = new Date(0);
    ended: Date | null = null;
    @column({ type: 'date' }) day = new Date(0);
    token: Token | null = null;
    fee: Cents | null = null;
    parent: Item | null = null;
    @column({ type: 'simple_array' }) words: string[] = [];
    data: { lists?: string[][]; at?: Date; tokens?: Token[]; names?: Record<string, string>; any?: unknown } = {};
  }`,
};
const rootPath = createProject(domainFiles('Acme.Values', CLASSES, ['Item']));

for (const engine of engines) {
  describe(`values on ${engine}`, { skip: await skipWithoutDatabase(engine) }, () => {
    let [site, database, items] = [];
    before(async () => {
      database = await createDatabase(engine);
      site = await bootDomain(rootPath, 'Acme.Values', { settings: database.settings });
      items = site.repository('Item');
    });
    after(async () => {
      await site?.kernel.shutdown();
      await database?.drop();
    });
    const storeOnly = async (fields) => {
      await site.database.execute('DELETE FROM item');
      await site.request(() => items.add(Object.assign(site.create('Item'), fields)));
    };
    const load = () => site.request(() => items.findAll().first());
    const count = (method, path, operand) =>
      site.request(() => {
        const query = items.createQuery();
        return query.matching(query[method](path, operand)).count();
      });
    /** Which of <, <=, =, >= and > hold between the stored value and the operand. */
    const relations = async (path, operand) => {
      const methods = { lessThan: '<', lessThanOrEqual: '<=', equals: '=', greaterThanOrEqual: '>=', greaterThan: '>' };
      const holding = [];
      for (const [method, sign] of Object.entries(methods)) if (await count(method, path, operand)) holding.push(sign);
      assert.equal(await count('in', path, [operand]), Number(holding.includes('=')));
      return holding.join(' ');
    };

    it('compares numbers as they are given', async () => {
      await storeOnly({ views: -2, price: 10, serial: 2n ** 53n + 1n, balance: '0.1' });
      const cases = {
        '< <=': [
          ['price', 10.001],
          ['price', '1e20'],
          ['views', -1.5],
          ['views', 3e9],
          ['views', Infinity],
          ['serial', 2n ** 70n],
          ['serial', 2n ** 53n + 2n],
          ['balance', '0.100000000000000001'],
        ],
        '<= = >=': [
          ['price', '10.000'],
          ['views', '-2'],
          ['serial', 2n ** 53n + 1n],
          ['balance', 0.1],
        ],
        '>= >': [
          ['price', 9.996],
          ['views', -2.5],
          ['views', -1e30],
          ['serial', 2 ** 53],
          ['ratio', -Infinity],
          ['balance', '0.0999999999999999999999'],
        ],
      };
      for (const [expected, operands] of Object.entries(cases)) {
        for (const [path, operand] of operands)
          assert.equal(await relations(path, operand), expected, `${path} ${operand}`);
      }
    });

    it('orders a date by its milliseconds, and finds the row that was stored with it', async () => {
      await storeOnly({ seen: new Date(1500) });
      assert.equal(await relations('seen', new Date(1500)), '< <= =');
      assert.equal(await relations('seen', new Date(999)), '>= >');
      assert.equal(await relations('seen', new Date(8.64e15)), '< <=');
    });

    it('refuses an operand of the wrong type', async () => {
      const wrong = [
        ['equals', 'token', 'anything'],
        ['equals', 'token', {}],
        ['in', 'token', [new Date()]],
        ['in', 'code', [undefined]],
        ['like', 'code', {}],
        ['equals', 'parent', site.create('Other')],
        ['lessThan', 'seen', new Date(Number.NaN)],
      ];
      for (const operands of wrong)
        await assert.rejects(count(...operands), { code: 'QUERY_INVALID' }, String(operands));
      await assert.rejects(count('equals', 'code', true), { code: 'ENTITY_VALUE' });
    });

    it('refuses what would not come back as it is', async () => {
      const unfit = [
        { price: 9.999 },
        { code: 'a\ud83d' },
        { code: 'abc     ' },
        { words: [''] },
        { words: [1] },
        { seen: new Date(Number.NaN) },
        { day: new Date('+010000-06-01') },
      ];
      if (engine === 'sqlite') unfit.push({ balance: '1234567890.12345678901' });
      for (const fields of unfit)
        await assert.rejects(storeOnly(fields), { code: 'DATABASE_VALUE' }, Object.keys(fields)[0]);
      const circle = [];
      circle.push(circle);
      for (const fields of [
        { ratio: Number.NaN },
        { token: 'text' },
        ...[new URL('http://localhost'), () => {}, circle, site.create('Other')].map((any) => ({ data: { any } })),
      ]) {
        await assert.rejects(storeOnly(fields), { code: 'ENTITY_VALUE' });
      }
    });

    it("takes a float's noise for no part of a decimal", async () => {
      for (const [price, meant] of [
        [0.1 + 0.2, 0.3],
        [100.1 - 100, 0.1],
        [1e6 - 999_999.99, 0.01],
        [0.3 - 0.1 - 0.2, 0],
        [String(1.1 * 3), 3.3],
      ]) {
        await storeOnly({ price });
        assert.equal((await load()).price, meant);
      }
      for (const price of [1 / 3, 1e-9, 19.99 * 1.19])
        await assert.rejects(storeOnly({ price }), { code: 'DATABASE_VALUE' });
    });

    it('reads JSON that merely has the key of a mark as it is', async () => {
      await storeOnly({});
      const any = [
        { __stored_as: 'draft', value: 1 },
        { __stored_as: 'date', value: 'soon' },
        { __stored_as: 'list', value: [], more: true },
        { __stored_as: 'undefined' },
        { __value_object_type: 'Acme\\Values\\Domain\\Model\\Token' },
      ];
      await site.database.execute('UPDATE item SET data = ?', [JSON.stringify({ any })]);
      assert.deepEqual((await load()).data, { any });
    });

    it('keeps the fields of a frozen value object whose constructor computes them', async () => {
      await storeOnly({ fee: site.create('Cents', 2) });
      const { fee } = await load();
      assert.deepEqual([fee, Object.isFrozen(fee)], [site.create('Cents', 2), true]);
    });

    it("keeps what a value object's toJSON() once wrote with keys of its own", async () => {
      await storeOnly({});
      await site.database.execute('UPDATE item SET data = ?', ['{"tokens":[{"text":"a"},{"value":"b"}]}']);
      assert.deepEqual((await load()).data.tokens, [{ text: 'a' }, site.create('Token', 'b')]);
    });

    it('finds its own schema as it should be, with milliseconds too', async () => {
      assert.deepEqual(await migrator(site.kernel).difference(), []);
    });

    it('undoes what a failing transaction did to a map or set', async () => {
      const contents = () => new Map([['ids', new Set([1])]]);
      await storeOnly({ data: { any: contents() } });
      await site.request(async () => {
        const item = await items.findAll().first();
        const failing = site.manager.transaction(async () => {
          item.data.any.set('more', 1).get('ids').add(2);
          items.update(item);
          throw new Error('Undo it.');
        });
        await assert.rejects(failing, /Undo it/);
        assert.deepEqual(item.data.any, contents());
      });
    });

    it('reads what Flow stored as flow_json_array', async () => {
      await storeOnly({});
      const stored = {
        lists: { 0: { 0: 'red', 2: 'blue' }, 1: {} },
        at: { date: '2020-06-01 12:00:00.500000', timezone: 'Europe/Berlin', dateFormat: 'Y-m-d H:i:s.u' },
        tokens: { 0: { __value_object_type: 'Acme\\Values\\Domain\\Model\\Token', __value_object_value: 'a' } },
        names: [],
      };
      await site.database.execute('UPDATE item SET data = ?', [JSON.stringify(stored)]);
      assert.deepEqual((await load()).data, {
        lists: [['red', 'blue'], []],
        at: new Date('2020-06-01T10:00:00.500Z'),
        tokens: [site.create('Token', 'a')],
        names: {},
      });
    });

    it('lets a row with a zero date be changed', { skip: engine === 'postgresql' && 'It has none.' }, async () => {
      await storeOnly({});
      const zero = "'0000-00-00 00:00:00'";
      await site.database.execute(
        `UPDATE ${engine === 'mariadb' ? 'IGNORE ' : ''}item SET seen = ${zero}, ended = ${zero}`,
      );
      const change = (fields) =>
        site.request(async () => items.update(Object.assign(await items.findAll().first(), fields)));
      await change({ views: 1 });
      await change({ seen: new Date(1e12) });
      const { views, seen, ended } = await load();
      assert.deepEqual([views, seen, ended], [1, new Date(1e12), null]);
    });

    it('keeps a day that was made in UTC or in the zone of the process', async (test) => {
      const { TZ = 'UTC' } = process.env;
      test.after(() => (process.env.TZ = TZ));
      for (process.env.TZ of ['America/Los_Angeles', 'Asia/Tokyo']) {
        for (const given of [new Date('2025-06-10'), new Date(2025, 5, 10), new Date(2025, 5, 10, 23, 30)]) {
          await storeOnly({ day: given });
          const { day } = await load();
          assert.deepEqual([day.getDate(), day.getUTCDate(), await count('equals', 'day', given)], [10, 10, 1]);
        }
      }
    });
  });
}

it('stops the boot for a value object whose #private value cannot be read', () => {
  const classes = {
    Isbn: '@valueObject() export class Isbn { #value: string; constructor(value: string) { this.#value = value; } }',
    Book: '@entity() export class Book { isbn: Isbn | null = null; }',
  };
  const booting = bootDomain(createProject(domainFiles('Acme.Books', classes, [])), 'Acme.Books', {});
  return assert.rejects(booting, { code: 'ENTITY_MAPPING', message: /Isbn\.#value is #private/ });
});
