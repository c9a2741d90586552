// A model of entities as plain data, which changes at random as a program's would.
import type { Dialect } from '../../src/data/database/dialects/dialect.ts';
import { SqlDates } from '../../src/data/database/sql-dates.ts';
import { buildModels } from '../../src/data/persistence/model/model-builder.ts';
import { withStoredNames } from '../../src/data/persistence/model/stored-names.ts';
import type { Random } from './generated.ts';

/** For each type: a value that differs with `n`, what old rows get, and the types that it may grow into. */
export const TYPES = {
  short: { column: { type: 'string', length: 20 }, value: (n) => `it's ${n}`, empty: '', wider: ['string', 'text'] },
  string: { column: { type: 'string' }, value: (n) => `Größe ${n}`, empty: '', wider: ['text'] },
  text: { column: { type: 'text' }, value: (n) => `line\n${n}`, empty: '' },
  smallint: { column: { type: 'smallint' }, value: (n) => n, empty: 0, wider: ['integer', 'float'] },
  integer: { column: { type: 'integer' }, value: (n) => -n, empty: 0, wider: ['float'] },
  float: { column: { type: 'float' }, value: (n) => n + 0.5, empty: 0 },
  decimal: { column: { type: 'decimal', precision: 8, scale: 2 }, value: (n) => `${n}.25`, empty: '0.00' },
  boolean: { column: { type: 'boolean' }, value: () => true, empty: false },
  datetime: { column: { type: 'datetime' }, value: (n) => new Date(n * 1e9), empty: new Date(0) },
  json: { column: { type: 'json' }, value: (n) => [n], empty: [] },
  blob: { column: { type: 'blob' }, value: (n) => Buffer.from([0, n % 256]), empty: Buffer.alloc(0) },
};

export interface Field {
  /** Stays through renames. */
  readonly id: number;
  name: string;
  type?: keyof typeof TYPES;
  /** The type with which it started, whose values fit all later ones. */
  readonly firstType?: keyof typeof TYPES;
  nullable?: boolean;
  indexed?: boolean;
  readonly relation?: 'manyToOne' | 'oneToMany' | 'manyToMany';
  readonly target?: number;
  backReference?: string | undefined;
}

export interface Entity {
  readonly id: number;
  name: string;
  readonly parent?: number;
  fields: Field[];
}

export class ChangingModel {
  entities: Entity[] = [];
  /** What has happened since the last migration, such as `rename 4`. Nothing happens twice in between. */
  readonly recent = new Set<string>();
  #lastId = 0;

  constructor(private readonly random: Random) {
    for (let count = random.integer(1, 2); count > 0; count--) this.#addEntity();
  }

  /** Tells what it did. */
  change(): string {
    const { random } = this;
    for (;;) {
      const entity = random.pick(this.entities);
      const field: Field | undefined = random.pick(entity.fields);
      const isFirst = (what: string, { id }: { id: number }): boolean => this.#isFirst(`${what} ${id}`);
      const changes = {
        addEntity: () => this.entities.length < 4 && this.#addEntity(),
        addSubclass: () => this.entities.length < 5 && !entity.parent && this.#addEntity(entity.id),
        renameEntity: () => isFirst('rename', entity) && (entity.name = `Class${++this.#lastId}`),
        addField: () => entity.fields.push(this.#newField()),
        addRelation: () => !entity.parent && entity.fields.push(this.#newRelation(entity)),
        // A join table that no entity names stays, and is none of this model's business.
        removeField: () =>
          field &&
          !field.relation?.endsWith('Many') &&
          (!field.relation || this.#mayMoveLinks(field.target!, entity.id)) &&
          (entity.fields = entity.fields.filter((one) => one !== field)),
        renameField: () =>
          field &&
          (field.relation !== 'manyToOne' || this.#mayMoveLinks(field.target!, entity.id)) &&
          isFirst('rename', field) &&
          (field.name = this.#newName(!field.relation)),
        widen: () => field?.type && TYPES[field.type].wider && (field.type = random.pick(TYPES[field.type].wider)),
        toggleNullable: () => field?.type && ((field.nullable = !field.nullable), true),
        toggleIndex: () =>
          /short|integer|datetime/.test(field?.firstType ?? '') && ((field!.indexed = !field!.indexed), true),
        toggleBackReference: () =>
          field?.relation === 'oneToMany' &&
          this.#mayMoveLinks(entity.id, field.target!) &&
          ((field.backReference = field.backReference ? undefined : this.#newName(false)), true),
      };
      const name = random.pick([...Object.keys(changes), 'renameField', 'toggleBackReference', 'toggleBackReference']);
      if (changes[name]()) return `${name} in ${entity.name} near ${field?.name}`;
    }
  }

  #addEntity(parent?: number): number {
    const id = ++this.#lastId;
    const entity: Entity = { id, name: `Class${id}`, parent, fields: [] };
    this.entities.push(entity);
    for (let count = this.random.integer(1, 3); count > 0; count--) entity.fields.push(this.#newField());
    if (!parent && this.random.chance(0.7)) entity.fields.push(this.#newRelation(entity));
    return id;
  }

  #newField(): Field {
    const type = this.random.pick(Object.keys(TYPES)) as keyof typeof TYPES;
    return { name: this.#newName(true), id: this.#lastId, type, firstType: type, nullable: this.random.chance(0.3) };
  }

  #newRelation(owner: Entity): Field {
    const wanted = this.random.pick(['manyToOne', 'oneToMany', 'oneToMany', 'manyToMany'] as const);
    const target = this.random.pick(this.entities.filter(({ parent }) => !parent)).id;
    const [one, many] = wanted === 'oneToMany' ? [owner.id, target] : [target, owner.id];
    const isAmbiguous = wanted !== 'manyToMany' && !this.#mayMoveLinks(one, many);
    const relation = isAmbiguous ? 'manyToMany' : wanted;
    const backReference = relation === 'oneToMany' && this.random.chance(0.3) ? this.#newName(false) : undefined;
    return { name: this.#newName(false), id: this.#lastId, relation, target, backReference };
  }

  // Nobody could tell whether a reference that goes and a collection that comes at the same time are one relation.
  #mayMoveLinks(owner: number, member: number): boolean {
    return this.#isFirst(`links ${owner} ${member}`);
  }

  #isFirst(event: string): boolean {
    return !this.recent.has(event) && !!this.recent.add(event);
  }

  #newName(mayBeLong: boolean): string {
    return `field${++this.#lastId}${mayBeLong && this.random.chance(0.05) ? 'x'.repeat(70) : ''}`;
  }
}

const recentlyMapped = new Map<string, ReturnType<typeof map>>();

/** What the mapper makes of the entities, by their ids. */
export function mapped(entities: readonly Entity[], dialect: Dialect) {
  const key = dialect.engine + JSON.stringify(entities);
  if (recentlyMapped.size > 50) recentlyMapped.clear();
  if (!recentlyMapped.has(key)) recentlyMapped.set(key, map(entities, dialect));
  return recentlyMapped.get(key)!;
}

function map(entities: readonly Entity[], dialect: Dialect) {
  const objectNameOf = (id: number): string =>
    `Acme\\Shop\\Domain\\Model\\${entities.find((one) => one.id === id)!.name}`;
  const classes = new Map<number, new () => object>();
  const definitions = entities.map(({ id, parent, fields }) => {
    classes.set(id, parent ? class extends classes.get(parent)! {} : class {});
    const own = fields.map(({ name, type, nullable, relation, target, backReference }) => [
      name,
      type ? { ...TYPES[type].column, nullable } : { relation, target: objectNameOf(target!), mappedBy: backReference },
    ]);
    const backReferences = entities.flatMap((owner) =>
      owner.fields
        .filter(({ target, backReference }) => target === id && backReference)
        .map(({ backReference }) => [backReference, { relation: 'manyToOne', target: objectNameOf(owner.id) }]),
    );
    const indexes = fields
      .filter(({ indexed, type }) => indexed && type !== 'text')
      .map(({ name }) => ({ properties: [name] }));
    const properties = Object.fromEntries([...own, ...backReferences]);
    return { type: classes.get(id)!, objectName: objectNameOf(id), properties, indexes };
  });
  const storage = { dates: new SqlDates('UTC'), timeZone: undefined, hasLooseNumbers: dialect.isEmbedded };
  const models = withStoredNames(buildModels(definitions, storage), dialect);
  return new Map(entities.map(({ id }) => [id, models.find(({ type }) => type === classes.get(id))!]));
}
