// Random changes that a program may make. Each is applied to the model, and returned as steps for the entities.
import type { Random } from '../generated.ts';
import { holderOf, partOf, type Link, type Model, type Thing } from './model.ts';
import { KINDS, LABELLED, ROOTS, TABLES, type Kind } from './schema.ts';

export type Step =
  | { readonly does: 'create' | 'add' | 'update' | 'remove'; readonly thing: Thing }
  | { readonly does: 'set'; readonly thing: Thing; readonly field: string; readonly value: number }
  | { readonly does: 'load'; readonly thing: Thing; readonly field: string }
  | { readonly does: 'put' | 'take'; readonly thing: Thing; readonly field: string; readonly member: Thing };

type Side = 'from' | 'to';

const LABELS = Array.from({ length: 40 }, (_, index) => index);
const EMPLOYER = KINDS.find((kind) => kind.isRequired)!;

class Unsuitable extends Error {}
const unsuitable = new Unsuitable();

/** Tries until a change suits the model, and returns the model after it. */
export function randomChange(random: Random, model: Model, names = USUAL): [Model, Step[]] {
  for (let attempt = 0; attempt < 20; attempt++) {
    const change = new Change(random, model.copy());
    try {
      change[random.pick(names)]();
      return [change.model, change.steps];
    } catch (error) {
      if (error !== unsuitable) throw error;
    }
  }
  return [model, []];
}

const WEIGHTS = {
  addRoot: 3,
  addPart: 7,
  link: 9,
  cut: 4,
  edit: 2,
  relabel: 2,
  swap: 2,
  remove: 2,
  revive: 5,
  waver: 1,
};
const USUAL = Object.entries(WEIGHTS).flatMap(([name, weight]) => Array<string>(weight).fill(name));

class Change {
  readonly steps: Step[] = [];

  constructor(
    private readonly random: Random,
    readonly model: Model,
  ) {}

  addRoot(type = this.random.pick(ROOTS)): Thing {
    const gone = [...this.model.removed].filter((thing) => TABLES[thing.type] === TABLES[type]);
    const isFree = ({ id }: Thing): boolean => !this.model.living(ROOTS).some((thing) => thing.id === id);
    const thing = this.#create(type, gone.find(isFree)?.id);
    this.steps.push({ does: 'add', thing });
    if (type !== 'Person') return thing;
    const employer = this.random.pick(this.model.living(['Company'])) ?? this.addRoot('Company');
    this.#link({ kind: EMPLOYER, from: thing, to: employer }, this.#sideOf(EMPLOYER));
    return thing;
  }

  addPart(): void {
    const kind = this.random.pick(KINDS.filter(({ holder }) => holder));
    const type = this.random.pick(kind.holder === 'to' ? kind.from : kind.to);
    // Files are slow.
    if (type === 'Upload' && this.random.chance(0.8)) throw unsuitable;
    this.#attach(kind, this.#create(type));
  }

  link(): void {
    const kind = this.random.pick(KINDS);
    this.#link({ kind, from: this.#pick(this.model.living(kind.from)), to: this.#pick(this.model.living(kind.to)) });
  }

  cut(): void {
    this.#cut(this.#pick(this.model.links.filter(({ kind }) => !kind.isRequired)));
  }

  /** Adds to a relation and takes it back. */
  waver(): void {
    const kind = this.random.pick(KINDS.filter(({ isJoined }) => isJoined));
    const link = { kind, from: this.#pick(this.model.living(kind.from)), to: this.#pick(this.model.living(kind.to)) };
    if (this.model.has(link) || this.model.touched.size > 0) throw unsuitable;
    const side = this.#sideOf(kind);
    this.#touch(link, 'locked');
    for (const does of ['put', 'take'] as const) this.#act(does, link, side);
  }

  edit(): void {
    const thing = this.#pick(this.model.living(Object.keys(TABLES)));
    const link = this.model.links.find((one) => holderOf(one) && partOf(one) === thing);
    const isThroughHolder = link && !this.model.removed.has(holderOf(link)!) && this.model.touched.size === 0;
    if (isThroughHolder) this.steps.push({ does: 'load', ...fieldAt(link, link.kind.holder!) });
    this.#set(thing, 'hits', this.model.things.get(thing)!.hits + 1);
    this.#save(isThroughHolder ? holderOf(link)! : thing);
    if (!isThroughHolder) return;
    this.#touch(link, 'locked');
    this.model.needed.add(holderOf(link)!);
  }

  relabel(): void {
    const thing = this.#pick(this.model.living(LABELLED));
    this.#set(thing, 'label', this.#freeLabel(thing.type));
    this.#save(thing);
  }

  /** Passes unique values round. */
  swap(): void {
    const things = this.random.shuffled(this.model.living([this.random.pick(LABELLED)])).slice(0, 3);
    const labels = things.map((thing) => this.model.things.get(thing)!.label!);
    if (things.length < 2) throw unsuitable;
    for (const [index, thing] of things.entries()) {
      this.#set(thing, 'label', labels.at(index - 1)!);
      this.#save(thing);
    }
  }

  /** Takes the unique value of a part that is about to go. A commit must come next. */
  inherit(): void {
    const doomed = this.model.doomed();
    const former = this.#pick(this.model.living(LABELLED).filter((thing) => doomed.has(thing)));
    const heir = this.#pick(this.model.living([former.type]).filter((thing) => !doomed.has(thing)));
    this.#set(heir, 'label', this.model.things.get(former)!.label!);
    this.#save(heir);
  }

  remove(thing = this.#pick(this.model.living(ROOTS))): void {
    const { model } = this;
    if (model.needed.has(thing) || model.unstored.has(thing)) throw unsuitable;
    const referring = model.links.filter(({ kind, to }) => to === thing && !kind.isJoined && !kind.holder);
    for (const link of referring) {
      if (!link.kind.isRequired && link.from !== thing && !model.removed.has(link.from)) this.#cut(link);
    }
    model.removed.add(thing);
    this.steps.push({ does: 'remove', thing });
    for (const { kind, from } of referring) if (kind.isRequired && !model.removed.has(from)) this.remove(from);
  }

  /** Gives a new owner to a part that an earlier commit has removed. */
  revive(): void {
    const { model } = this;
    const grave = this.#pick(model.graves);
    const isThere = (thing: Thing): boolean => grave.things.has(thing) || model.living([thing.type]).includes(thing);
    const label = grave.things.get(grave.part)!.label;
    const isTaken = model.living(['Chapter']).some((thing) => model.things.get(thing)!.label === label);
    if (isTaken || !grave.links.every(({ to }) => isThere(to))) throw unsuitable;
    model.graves = [];
    this.#attach(this.random.pick(KINDS.filter(({ field }) => field === 'book' || field === 'drafts')), grave.part);
    for (const [thing, fields] of grave.things) {
      model.things.set(thing, fields);
      model.unstored.add(thing);
      if (thing !== grave.part) model.unreachable.add(thing);
    }
    for (const link of grave.links) {
      model.links.push(link);
      model.needed.add(link.to);
      this.#touch(link, 'locked');
    }
  }

  #create(type: string, id = this.random.integer(36 ** 5, 36 ** 6).toString(36)): Thing {
    const thing = { type, id };
    const label = LABELLED.includes(type) ? this.#freeLabel(type) : undefined;
    this.model.things.set(thing, { hits: 0 });
    this.model.unstored.add(thing);
    this.steps.push({ does: 'create', thing });
    if (label !== undefined) this.#set(thing, 'label', label);
    return thing;
  }

  #attach(kind: Kind, part: Thing): void {
    const holder = this.#pick(this.model.living(kind[kind.holder!]));
    this.#link(kind.holder === 'to' ? { kind, from: part, to: holder } : { kind, from: holder, to: part }, kind.holder);
  }

  #link(link: Link, side = this.#sideOf(link.kind)): void {
    const { model } = this;
    const { kind, from, to } = link;
    if (model.has(link)) throw unsuitable;
    const isRival = (other: Link): boolean =>
      other.kind === kind &&
      ((other.from === from && !kind.isJoined) || (other.to === to && kind.isExclusive === true));
    const rivals = model.links.filter(isRival);
    const wasTouched = [link, ...rivals].some((one) => keysOf(one).some((key) => model.touched.has(key)));
    const before = new Map(model.touched);
    let isPlain = side === 'from';
    for (const rival of rivals) {
      const mustBeCut = rival.from !== from && (!kind.isJoined || wasTouched) && !model.removed.has(rival.from);
      const mayBeCut = !kind.isRequired && !model.removed.has(rival.from) && !model.removed.has(rival.to);
      if (mustBeCut || (mayBeCut && this.random.chance(0.5))) isPlain = this.#cut(rival) === 'from' && isPlain;
      else isPlain = this.#displace(rival, from) && isPlain;
      model.touched = new Map(before);
    }
    if (wasTouched && !isPlain) throw unsuitable;
    for (const one of [link, ...rivals]) this.#checkTouch(one, isPlain ? 'owning' : 'locked');
    for (const one of [link, ...rivals])
      for (const key of keysOf(one)) model.touched.set(key, isPlain ? 'owning' : 'locked');
    model.links.push(link);
    model.needed.add(from).add(to);
    this.#act('put', link, side);
  }

  /** Returns whether the field that had it shows that it is gone. */
  #displace(link: Link, by: Thing): boolean {
    this.#drop(link, link.kind.holder === 'from' && link.from === by);
    return link.from === by;
  }

  #cut(link: Link): Side {
    const { kind } = link;
    const side = this.#sideOf(kind);
    if (this.model.removed.has(link.from) || this.model.removed.has(link.to)) throw unsuitable;
    this.#touch(link, side === 'from' ? 'owning' : 'locked');
    // A column at the holder follows its inverse side, and so lets go as well.
    const isFollowed = side === 'to' && kind.holder === 'from' && !kind.isJoined;
    if (isFollowed) this.model.needed.add(link.from);
    this.#drop(link, kind.holder === side || isFollowed);
    this.#act('take', link, side);
    return side;
  }

  #drop(link: Link, isLetGo: boolean): void {
    // Nothing else would lead a commit to a new part.
    if (link.kind.holder && this.model.unstored.has(partOf(link))) throw unsuitable;
    this.model.links = this.model.links.filter((other) => other !== link);
    if (isLetGo) this.model.letGo.push(link);
  }

  #act(does: 'put' | 'take', link: Link, side: Side): void {
    this.steps.push({ does, ...fieldAt(link, side), member: side === 'from' ? link.to : link.from });
    this.#save(link[side]);
  }

  #touch(link: Link, how: 'owning' | 'locked'): void {
    this.#checkTouch(link, how);
    for (const key of keysOf(link)) this.model.touched.set(key, how);
  }

  #checkTouch(link: Link, how: 'owning' | 'locked'): void {
    const earlier = keysOf(link).flatMap((key) => this.model.touched.get(key) ?? []);
    if (earlier.some((one) => one === 'locked' || how === 'locked')) throw unsuitable;
  }

  #set(thing: Thing, field: string, value: number): void {
    this.model.things.set(thing, { ...this.model.things.get(thing)!, [field]: value });
    this.steps.push({ does: 'set', thing, field, value });
  }

  /** A new part is written with its holder. */
  #save(thing: Thing): void {
    if (!this.model.unstored.has(thing) || ROOTS.includes(thing.type)) this.steps.push({ does: 'update', thing });
  }

  /** Small ones are likely, so that they change hands. */
  #freeLabel(type: string): number {
    const taken = this.model.living([type]).map((thing) => this.model.things.get(thing)!.label);
    return this.#pick(LABELS.filter((label) => !taken.includes(label)).slice(0, 2));
  }

  #sideOf(kind: Kind): Side {
    return kind.inverse && this.random.chance(0.5) ? 'to' : 'from';
  }

  #pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw unsuitable;
    return this.random.pick(items);
  }
}

export function fieldAt(link: Link, side: Side): { thing: Thing; field: string } {
  return { thing: link[side], field: side === 'from' ? link.kind.field : link.kind.inverse! };
}

/** Links that cannot both exist have one in common. */
function keysOf({ kind, from, to }: Link): string[] {
  const name = `${kind.from}.${kind.field}`;
  return [`${name} ${from.id} ${kind.isJoined ? to.id : ''}`, ...(kind.isExclusive ? [`${name} to ${to.id}`] : [])];
}
