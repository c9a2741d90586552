import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { TestApplication } from 'millrace/testing';
import { createSite } from '../../support/web.ts';

const rootPath = createSite({
  'Classes/Domain/Model/Types.ts': `
    import { entity, identity, Repository, typeConverter, ValidationError, type Integer, type TypeConverter } from 'millrace';
    export enum Size { Small = 's', Large = 'l' }
    export interface Filter { text: string; limit?: Integer; tags: string[] }
    export class Email { constructor(readonly address: string) {} }
    export abstract class Shape { label = ''; }
    export class Circle extends Shape { radius = 0; }
    export class Order {
      note = '';
      readonly number = 1;
      private discount = 0;
      lines: { name: string; count: Integer }[] = [];
      #code = '';
      constructor(readonly customer: string) {}
      setCode(code: string) { this.#code = code.toUpperCase(); }
      toJSON() { return { ...this, code: this.#code }; }
    }
    export class Money { cents = 0; }
    @typeConverter(Money) export class MoneyConverter implements TypeConverter<Money> {
      async convert(source: unknown, { factor = 100 }) {
        const cents = Number(source) * Number(factor);
        return Number.isNaN(cents) ? new ValidationError('No amount.', 'money') : Object.assign(new Money(), { cents });
      }
    }
    @entity() export class City { @identity() name = ''; people: Integer = 0; }
    export class CityRepository extends Repository<City> {}`,
  'Classes/Controller/MapController.ts': `
    import { ActionController, MappingConfiguration, mapRequestBody, PersistenceManager, PropertyMapper, UploadedFile, type Integer } from 'millrace';
    import { City, CityRepository, Email, Money, Order, Shape, Size, type Filter } from '../Domain/Model/Types.ts';
    export class MapController extends ActionController {
      constructor(private cities: CityRepository, private persistence: PersistenceManager, private mapper: PropertyMapper) { super(); }
      stringAction(v: string) { return { v }; }
      numberAction(v: number) { return { v }; }
      integerAction(v: Integer) { return { v }; }
      booleanAction(v: boolean) { return { v }; }
      enumAction(v: Size) { return { v }; }
      literalAction(v: 1 | 2 | 'all') { return { v }; }
      nullableAction(v: Integer | null) { return { v }; }
      defaultAction(v: Integer = 7) { return { v }; }
      dateAction(v: Date) { return { v }; }
      initializeGermanDateAction() { this.mapping('v').setOptions({ dateFormat: 'd.m.Y H:i P' }); }
      germanDateAction(v: Date) { return { v }; }
      listAction(v: Integer[]) { return { v }; }
      recordAction(v: Record<string, boolean>) { return { v }; }
      emailAction(v: Email) { return { v: v instanceof Email && v.address }; }
      moneyAction(v: Money) { return { v: v.cents }; }
      initializeShoutAction() { this.mapping('v').convertWith((source) => String(source).toUpperCase()); }
      shoutAction(v: string) { return { v }; }
      closedAction(v: Filter) { return { v }; }
      initializeFilterAction() { this.mapping('v').allowAllProperties(); }
      filterAction(v: Filter) { return { v }; }
      initializeOrderAction() { this.mapping('v').allowAllProperties().forProperty('lines.*').allowProperties('name', 'count'); }
      @mapRequestBody('v') orderAction(v: Order) { return { v }; }
      initializeShapeAction() { this.mapping('v').allowAllProperties().allowTypeOverride(); }
      shapeAction(v: Shape) { return { v: [v.constructor.name, v] }; }
      initializeFoundAction() { this.mapping('v').allowProperties('name'); }
      foundAction(v: City) { this.cities.add(v); return { v: this.persistence.identifierOf(v) }; }
      cityAction(v: City) { return { v: v.name }; }
      fileAction(v: UploadedFile) { return { v: v.size }; }
      async manualAction() {
        return { v: await this.mapper.convert({ customer: 'Kim' }, Order, new MappingConfiguration().allowProperties('customer')) };
      }
    }`,
});
const application = await TestApplication.boot({ rootPath });
after(() => application.shutdown());
const browser = application.browser({ headers: { accept: 'application/json' } });

/** The mapped value, else the codes of the errors by path, else the status and code of the refusal. */
async function map(target: string, json?: unknown) {
  const page = await browser.open(`/map/${target}`, { json });
  const { v, errors, code } = page.json();
  if (page.status === 200) return v;
  if (errors)
    return Object.entries(errors)
      .map(([path, list]) => `${path} ${list[0].code}`)
      .join();
  return `${page.status} ${code}`;
}

const QUERIES = {
  'string?v=%zz': '%zz',
  'string?v[]=a': 'v 1238108070',
  string: '400 MAPPING_ARGUMENT_MISSING',
  'number?v=-1.5e2': -150,
  'number?v=0x10': 'v 1332934124',
  'number?v=': 'v 1221560718',
  'integer?v=12': 12,
  'integer?v=1.5': 'v 1332933658',
  'integer?v=9007199254740993': 'v 1332933658',
  'boolean?v=off': false,
  'boolean?v=1': true,
  'boolean?v=maybe': 'v notBoolean',
  'enum?v=l': 'l',
  'enum?v=Large': 'v notAChoice',
  'literal?v=2': 2,
  'literal?v=all': 'all',
  nullable: null,
  'nullable?v=': null,
  'default?v=': 7,
  'date?v=2026-02-28T10:00:00%2B01:00': '2026-02-28T09:00:00.000Z',
  'date?v=2026-02-30': 'v 1307719788',
  'date?v[date]=2026-01-01&v[timezone]=Nowhere/City&v[hour]=1': 'v 1307719788',
  'germanDate?v=28.02.2026 10:00 -02:00': '2026-02-28T12:00:00.000Z',
  'list?v[]=1&v[]=2': [1, 2],
  'list?v[3]=1&v[999]=2': [1, 2],
  'list?v=1,2': [1, 2],
  'list?v[]=1&v[]=x': 'v.1 1332933658',
  'record?v[a]=1&v[__proto__][b]=1': { a: true },
  'email?v=kim@example.org': 'kim@example.org',
  'money?v=2.5': 250,
  'money?v=lots': 'v money',
  'shout?v=hey': 'HEY',
  'closed?v[text]=a': '400 MAPPING_NOT_ALLOWED',
  'filter?v[text]=a&v[tags][]=b&v[limit]=3': { text: 'a', tags: ['b'], limit: 3 },
  'filter?v[limit]=x': 'v.limit 1332933658,v.text 1221560910,v.tags 1221560910',
  'filter?v[txet]=a': '400 MAPPING_INPUT_INVALID',
  'shape?v[__type]=Acme\\Site\\Domain\\Model\\Circle&v[radius]=2': ['Circle', { label: '', radius: 2 }],
  'shape?v[__type]=Acme\\Site\\Domain\\Model\\Order': '400 MAPPING_INPUT_INVALID',
  'shape?v[label]=a': '400 MAPPING_INPUT_INVALID',
  'file?v=/etc/hosts': 'v notAFile',
};

for (const [target, expected] of Object.entries(QUERIES)) {
  test(`${target} gives ${JSON.stringify(expected)}`, async () => assert.deepEqual(await map(target), expected));
}

test('a class is filled through its constructor, public fields and setters, and in no other way', async () => {
  const order = { customer: 'Kim', note: 'soon', code: 'ab', lines: [{ name: 'Tea', count: '2' }] };
  const mapped = { ...order, code: 'AB', lines: [{ name: 'Tea', count: 2 }], number: 1, discount: 0 };
  assert.deepEqual(await map('order', order), mapped);
  assert.equal(await map('order', { note: 'soon' }), 'v.customer 1221560910');
  for (const name of ['number', 'discount', 'toJSON']) {
    assert.equal(await map('order', { ...order, [name]: 9 }), '400 MAPPING_INPUT_INVALID');
  }
});

test('an entity is found by identifier or identity, and changed or created only where that is allowed', async () => {
  const identifier = await map('found', { v: { name: 'Ulm' } });
  for (const v of [identifier, { __identity: identifier }, { __identity: { name: 'Ulm' } }]) {
    assert.equal(await map('city', { v }), 'Ulm');
  }
  assert.equal(await map('city', { v: 'unknown' }), '404 MAPPING_TARGET_NOT_FOUND');
  assert.equal(await map('city', { v: { __identity: [identifier] } }), '400 MAPPING_INPUT_INVALID');
  assert.equal(await map('city', { v: {} }), '400 MAPPING_NOT_ALLOWED');
  assert.equal(await map('found', { v: { __identity: identifier, name: 'Rom' } }), '400 MAPPING_NOT_ALLOWED');
  assert.equal(await map('found', { v: { name: 'Rom', people: 3 } }), '400 MAPPING_NOT_ALLOWED');
});

test('the mapper can be used by itself', async () => {
  assert.equal((await map('manual')).customer, 'Kim');
});

test('no JSON value is a fault of the server, whatever the declared type', async () => {
  const actions = [...new Set(Object.keys(QUERIES).map((target) => target.split('?')[0])), 'order', 'found', 'city'];
  const atoms = [null, true, -1e308, '', '\0', [], [[null]], {}, { toString: 1 }];
  const keys = ['__identity', '__type', 'name', 'date', 'text'];
  const values = [...atoms, ...keys.flatMap((key) => atoms.map((atom) => ({ [key]: atom })))];
  for (const action of actions.filter((name) => name !== 'shout' && name !== 'money')) {
    for (const v of values) {
      const page = await browser.open(`/map/${action}`, { json: { v } });
      assert.ok(page.status < 500, `${action} with ${JSON.stringify(v)}: ${page.body}`);
    }
  }
});
