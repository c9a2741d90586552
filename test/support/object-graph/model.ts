// What the database must hold, worked out without any of the mapper's code.
import { KINDS, LABELLED, ROOTS, TABLES, type Kind } from './schema.ts';

/** An entity. Its mutable facts are in the model. */
export interface Thing {
  readonly type: string;
  id: string;
}

export interface Fields {
  readonly hits: number;
  readonly label?: number;
}

export interface Link {
  readonly kind: Kind;
  readonly from: Thing;
  readonly to: Thing;
}

/** A part that has gone with all its own parts, which a program may still have at hand. */
export interface Grave {
  readonly part: Thing;
  readonly things: ReadonlyMap<Thing, Fields>;
  readonly links: readonly Link[];
}

export const holderOf = (link: Link): Thing | undefined => link.kind.holder && link[link.kind.holder];
export const partOf = (link: Link): Thing => (link.kind.holder === 'to' ? link.from : link.to);
export const isSame = (one: Link, other: Link): boolean =>
  one.kind === other.kind && one.from === other.from && one.to === other.to;

export class Model {
  things = new Map<Thing, Fields>();
  links: Link[] = [];
  graves: Grave[] = [];
  // The rest is about what has happened since the last commit.
  storedLinks: readonly Link[] = [];
  unstored = new Set<Thing>();
  removed = new Set<Thing>();
  /** The parts of a part that has come back, which cannot be looked up yet. */
  unreachable = new Set<Thing>();
  /** Links that were cut at their holder's side. */
  letGo: Link[] = [];
  /** Those whose changes would not be written if they were removed. */
  needed = new Set<Thing>();
  /** Until a commit, one side does not know what was done to the other, so only the owning side may change twice. */
  touched = new Map<string, 'owning' | 'locked'>();

  copy(): Model {
    const copyOf = (value) => (Array.isArray(value) ? [...value] : new value.constructor(value));
    return Object.assign(new Model(), ...Object.entries(this).map(([name, value]) => ({ [name]: copyOf(value) })));
  }

  living(types: readonly string[]): Thing[] {
    const isAtHand = (thing: Thing): boolean => !this.removed.has(thing) && !this.unreachable.has(thing);
    return [...this.things.keys()].filter((thing) => types.includes(thing.type) && isAtHand(thing));
  }

  has(link: Link): boolean {
    return this.links.some((other) => isSame(link, other));
  }

  /** What a commit would remove. */
  doomed(): Set<Thing> {
    const isReleasing = (link: Link): boolean =>
      this.storedLinks.some((stored) => isSame(stored, link)) &&
      !this.has(link) &&
      (!link.kind.keepsOrphans || this.removed.has(holderOf(link)!));
    const doomed = this.#withParts([...this.removed, ...this.letGo.filter(isReleasing).map(partOf)]);
    const held = this.links.filter((link) => holderOf(link) && !doomed.has(holderOf(link)!)).map(partOf);
    for (const thing of this.#withParts(held)) doomed.delete(thing);
    return doomed;
  }

  commit(): void {
    const doomed = this.doomed();
    for (const part of doomed) if (part.type === 'Chapter') this.#bury(part, doomed);
    for (const thing of doomed) this.things.delete(thing);
    this.storedLinks = this.links.filter(({ from, to }) => !doomed.has(from) && !doomed.has(to));
    this.links = [...this.storedLinks];
    this.letGo = [];
    for (const collection of [this.unstored, this.removed, this.unreachable, this.needed, this.touched])
      collection.clear();
  }

  /** One line for each value and each link, as `FACTS` reads them. */
  facts(): string[] {
    const values = [...this.things].flatMap(([{ type, id }, { hits, label }]) => [
      type === 'Upload' ? `upload ${id} 0` : `${TABLES[type]} ${id} ${hits}`,
      ...(LABELLED.includes(type) ? [`${TABLES[type]}.label ${id} ${label}`] : []),
      ...(TABLES[type] === 'party' ? [`${type.toLowerCase()} ${id} 0`] : []),
    ]);
    return [...values, ...this.links.map(({ kind, from, to }) => `${kind.table}.${kind.field} ${from.id} ${to.id}`)];
  }

  #withParts(things: readonly Thing[]): Set<Thing> {
    const all = new Set(things);
    for (const thing of all) for (const link of this.links) if (holderOf(link) === thing) all.add(partOf(link));
    return all;
  }

  #bury(part: Thing, doomed: ReadonlySet<Thing>): void {
    const things = this.#withParts([part]);
    const links = this.links.filter((link) => things.has(holderOf(link) ?? link.from));
    const isWhole = [...things].every((thing) => doomed.has(thing) && (thing === part || thing.type !== 'Chapter'));
    if (!isWhole || links.some(({ to }) => ROOTS.includes(to.type) && doomed.has(to))) return;
    this.graves.push({ part, links, things: new Map([...things].map((thing) => [thing, this.things.get(thing)!])) });
  }
}

const select = (name: string, table: string, key: string, value: string): string =>
  `SELECT '${name}' AS fact, ${key} AS subject, RTRIM(CAST(${value} AS CHAR(255))) AS content FROM ${table} WHERE ${value} IS NOT NULL`;

export const FACTS = [
  ...[...new Set(Object.values(TABLES))].map((table) => select(table, table, 'id', 'hits')),
  ...['person', 'company'].map((table) => select(table, table, 'id', '0')),
  select('upload', 'neos_flow_resourcemanagement_persistentresource', 'persistence_object_identifier', '0'),
  ...LABELLED.map((type) => select(`${TABLES[type]}.label`, TABLES[type]!, 'id', 'label')),
  ...KINDS.map(({ table, field, isJoined }) =>
    select(`${table}.${field}`, table, isJoined ? 'origin' : 'id', isJoined ? 'goal' : field),
  ),
].join(' UNION ALL ');
