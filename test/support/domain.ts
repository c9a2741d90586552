// An application with every kind of field, relation and inheritance, for the tests of persistence.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { after, before, beforeEach, describe } from 'node:test';
import { bootKernel } from '../../src/application/boot.ts';
import { objectManager } from '../../src/core/objects/services.ts';
import { reflection } from '../../src/core/reflection/services.ts';
import { database } from '../../src/data/database/services.ts';
import { persistenceManager } from '../../src/data/persistence/services.ts';
import { runInExecution } from '../../src/base/execution/execution.ts';
import { createDatabase, engines, skipWithoutDatabase } from './databases.ts';
import { createProject, type Files } from './project.ts';

const FRAMEWORK = `import { Collection, Ref, Repository, column, entity, identifier, identity, manyToMany, manyToOne,
  oneToMany, oneToOne, transient, valueObject, version, type Integer } from 'millrace';`;

/** One file for each class, with its imports, and a repository for each of `roots`. */
export function domainFiles(packageKey: string, classes: Record<string, string>, roots: readonly string[]): Files {
  const folder = `Packages/${packageKey}/Classes/Domain`;
  const models = Object.entries(classes).map(([name, source]) => {
    const imports = Object.keys(classes)
      .filter((other) => other !== name && new RegExp(`\\b${other}\\b`).test(source))
      .map(
        (other) =>
          `import ${/(extends|new) (\w+)/.exec(source)?.[2] === other ? '' : 'type '}{ ${other} } from './${other}.ts';`,
      );
    return [`${folder}/Model/${name}.ts`, [FRAMEWORK, ...imports, source].join('\n')];
  });
  const repositories = roots.map((name) => [
    `${folder}/Repository/${name}Repository.ts`,
    `${FRAMEWORK}\nimport type { ${name} } from '../Model/${name}.ts';
    export class ${name}Repository extends Repository<${name}> {}`,
  ]);
  return Object.fromEntries([...models, ...repositories]);
}

const CLASSES = {
  Money: `@valueObject() export class Money {
    constructor(readonly cents: Integer, readonly currency: string) { Object.freeze(this); }
  }`,
  Product: `@entity() export class Product {
    price = new Money(0, 'EUR');
    @identity() name: string;
    stock: Integer = 0;
    weight = 0;
    isActive = true;
    listedAt = new Date('2026-01-01T00:00:00Z');
    @column({ type: 'text' }) description: string | null = null;
    subtitle?: string;
    state: 'draft' | 'live' = 'draft';
    discount: Money | null = null;
    details: Record<string, unknown> = {};
    @column({ type: 'simple_array' }) keywords: string[] = [];
    @column({ type: 'array' }) legacy: Record<string, unknown> = {};
    @column({ type: 'decimal', precision: 8, scale: 2 }) tax = '0.00';
    @column({ type: 'date' }) expiresOn: Date | null = null;
    serial: bigint = 0n;
    thumbnail: Uint8Array | null = null;
    @transient() note = 'fresh';
    #secret = 'kept';
    category: Category | null = null;
    maker = new Ref<Maker | null>();
    @oneToOne() manual: Manual | null = null;
    @manyToMany({ orderBy: { label: 'ASC' } }) tags = new Collection<Tag>(this);
    @oneToMany({ orderBy: { stars: 'DESC' } }) reviews = new Collection<Review>(this);
    @oneToMany() photos: Photo[] = [];
    constructor(name: string) { this.name = name.trim(); }
    get secret() { return this.#secret; }
  }`,
  Category: `@entity() export class Category {
    parent: Category | null = null;
    constructor(public name: string) {}
  }`,
  Maker: `@entity() export class Maker {
    @oneToMany({ mappedBy: 'maker' }) products = new Collection<Product>(this);
    constructor(public name: string) {}
  }`,
  Manual: `@entity() export class Manual {
    @oneToOne({ mappedBy: 'manual' }) product = new Ref<Product | null>();
    constructor(public text: string) {}
  }`,
  Tag: `@entity() export class Tag {
    @identity() label = '';
    @manyToMany({ mappedBy: 'tags' }) products = new Collection<Product>(this);
    constructor(label: string) { this.label = label; }
  }`,
  Review: `@entity() export class Review {
    product: Product | null = null;
    constructor(public stars: Integer) {}
  }`,
  Photo: '@entity() export class Photo { constructor(public file: string) {} }',
  Cart: `@entity() export class Cart {
    @identifier() code = '';
    @version() version: Integer = 0;
    total: Integer = 0;
    payment: Payment | null = null;
    customer: Party | null = null;
  }`,
  Payment: '@entity() export abstract class Payment { amount: Integer = 0; }',
  Card: `@entity() export class Card extends Payment { number = ''; }`,
  Transfer: `@entity() export class Transfer extends Payment { number = ''; bank = ''; }`,
  Party: `@entity({ inheritance: 'joined' }) export class Party { name = ''; }`,
  Person: '@entity() export class Person extends Party { age: Integer = 0; employer: Company | null = null; }',
  Company: `@entity() export class Company extends Party { @oneToMany() staff = new Collection<Person>(this); }`,
};

export const shopFiles = domainFiles('Acme.Shop', CLASSES, [
  'Product',
  'Category',
  'Maker',
  'Cart',
  'Payment',
  'Card',
  'Party',
  'Person',
]);

export async function bootDomain(rootPath: string, packageKey: string, options: object) {
  const kernel = await bootKernel({ rootPath, context: 'Development', ...options });
  const namespace = `${packageKey.replace('.', '\\')}\\Domain`;
  return {
    kernel,
    manager: persistenceManager(kernel),
    database: database(kernel),
    create: (name: string, ...values: unknown[]) =>
      Reflect.construct(reflection(kernel).classOf(`${namespace}\\Model\\${name}`)!, values),
    repository: (name: string) => objectManager(kernel).get(`${namespace}\\Repository\\${name}Repository`),
    /** Runs like a request of its own. */
    request: async (work: () => unknown) =>
      runInExecution(async () => {
        const result = await work();
        await persistenceManager(kernel).persistAll();
        return result;
      }),
  };
}

/** Declares the tests once for each engine. Each test starts with empty tables. */
export async function describeShop(title: string, declare: (shop, engine: string) => void, files: Files = {}) {
  const rootPath = createProject({ ...shopFiles, ...files });
  const skips = await Promise.all(engines.map(skipWithoutDatabase));
  for (const [index, engine] of engines.entries()) {
    describe(`${title} on ${engine}`, { skip: skips[index] }, () => {
      const shop = { rootPath };
      before(async () => {
        shop.testDatabase = await createDatabase(engine);
        Object.assign(shop, await bootDomain(rootPath, 'Acme.Shop', { settings: shop.testDatabase.settings }));
        shop.rows = (table) => shop.database.query(`SELECT * FROM acme_shop_domain_model_${table}`);
        shop.products = shop.repository('Product');
      });
      beforeEach(() =>
        shop.request(() =>
          shop.manager.withoutQueryFilters(async () => {
            for (const name of ['Cart', 'Product', 'Category', 'Maker', 'Payment', 'Party'])
              await shop.repository(name).removeAll();
          }),
        ),
      );
      after(async () => {
        await shop.kernel?.shutdown();
        await shop.testDatabase?.drop();
      });
      declare(shop, engine);
    });
  }
}

export async function statementsOf(work: () => unknown): Promise<string[]> {
  const statements: string[] = [];
  const listener = (event) => statements.push(event.sql);
  subscribe('millrace:query', listener);
  try {
    await work();
    return statements;
  } finally {
    unsubscribe('millrace:query', listener);
  }
}
