import type { Dictionary } from '../../../base/values/index.ts';
import { Collection } from '../collection.ts';
import type { EntityState } from '../entity-state.ts';
import type { Relation } from '../model/entity-model.ts';
import { isOwning } from '../model/relation-index.ts';
import type { CommitContext } from './commit-context.ts';
import type { EntityChange } from './planning/entity-change.ts';
import { endsOf, linkOf, type Link } from './planning/links.ts';
import type { Removal } from './removal/part-collector.ts';
import type { Plan } from './planning/plan.ts';
import { differenceBetween, isEmptyChange, type RelationChange } from './planning/relation-change.ts';
import { contentOf, followsStored, lazyHolderOf, setContent, storedKeyOf } from './planning/relation-field.ts';
import { versionColumnOf } from './statements/row-writer.ts';

export type Written = Pick<Plan, 'visited' | 'changes' | 'linked' | 'unlinked'> & Pick<Removal, 'doomed' | 'held'>;

/** What one stored relation has gained and lost. */
interface Shift {
  readonly added: Set<object>;
  readonly removed: Set<object>;
}

/**
 * Notes that what a commit has written is stored, on both sides of each relation, until its transaction is rolled back.
 * What has been changed since it was planned remains a change.
 */
export function settle(written: Written, context: CommitContext): void {
  new Settlement(written, context).settle();
}

class Settlement {
  readonly #shifts = new Map<EntityState, Map<Relation, Shift>>();
  readonly #undos: (() => void)[] = [];

  constructor(
    private readonly written: Written,
    private readonly context: CommitContext,
  ) {}

  settle(): void {
    const { visited, changes, linked, unlinked, doomed, held } = this.written;
    const { database } = this.context;
    for (const { owner, relation, members } of held) this.#undos.push(owner.revise(relation, members));
    for (const link of unlinked) this.#note(link, 'removed');
    for (const link of linked) this.#note(link, 'added');
    this.#noteFormerOwners();
    if (doomed.size > 0) this.#noteRemovals();
    for (const [state, planned] of visited) {
      for (const change of doomed.has(state) ? [] : planned) this.#settleRelation(state, change.relation, change);
    }
    for (const [state, shifts] of this.#shifts) {
      if (visited.has(state) && !doomed.has(state)) continue;
      if (state.row) for (const relation of shifts.keys()) this.#settleRelation(state, relation, undefined);
    }
    for (const state of doomed) if (state.row) this.#forget(state);
    for (const change of changes) this.#settleRow(change);
    const undos = this.#undos;
    database.afterRollback(() => undos.reverse().forEach((undo) => undo()));
    if (this.#shifts.size > 0) void database.afterTransaction(catchingUp(this.#shifts));
  }

  #note(link: Link, how: keyof Shift): void {
    const { doomed } = this.written;
    for (const side of this.context.relations.sidesOf(link.relation)) {
      const ends = endsOf(link, side);
      // A link to a removed entity is not written, but one that held the member keeps it, in case it is added again.
      const isVoid = how === 'added' && (doomed.has(link.from) || doomed.has(link.to));
      if (ends && (!isVoid || (doomed.has(ends.owner) && side.cascadesRemove))) {
        this.#shiftOf(ends.owner, side)[how].add(ends.member.entity);
      }
    }
  }

  #shiftOf(state: EntityState, relation: Relation): Shift {
    const shifts = this.#shifts.get(state) ?? this.#shifts.set(state, new Map()).get(state)!;
    return shifts.get(relation) ?? shifts.set(relation, { added: new Set(), removed: new Set() }).get(relation)!;
  }

  /** A member can have only one owner through a one-to-many join table, so a new link has taken the old one's place. */
  #noteFormerOwners(): void {
    const taken = this.written.linked.filter(
      ({ relation, to }) => relation.storage.kind === 'joinTable' && !relation.isShared && to.row,
    );
    for (const relation of new Set(taken.map((link) => link.relation))) {
      const links = taken.filter((link) => link.relation === relation);
      const owners = new Map(links.map(({ from, to }) => [to.entity, from]));
      for (const state of this.#ownersOf(relation)) {
        const lost = state.loaded(relation)?.filter((member) => (owners.get(member) ?? state) !== state);
        for (const member of lost ?? []) this.#shiftOf(state, relation).removed.add(member);
      }
    }
  }

  /** A removed entity leaves the relations that had it. It keeps its own, in case it is added again. */
  #noteRemovals(): void {
    const { relations, identities, catalog } = this.context;
    const { doomed } = this.written;
    const leave = (owner: EntityState, side: Relation, member: EntityState): void => {
      if (doomed.has(owner) && (side.cascadesRemove || !side.isToMany)) return;
      if (endsOf(linkOf(side, owner, member), side)) this.#shiftOf(owner, side).removed.add(member.entity);
    };
    for (const state of doomed) {
      for (const relation of state.model.relations) {
        const key = storedKeyOf(state, relation);
        const target = key === undefined ? undefined : identities.get(relation.target.hierarchy, key);
        if (target) for (const side of relations.sidesOf(relation)) if (!isOwning(side)) leave(target, side, state);
      }
    }
    for (const relation of new Set([...doomed].flatMap(({ model }) => relations.leadingTo(model)))) {
      const { storage, definition, target } = relation;
      const isEmptied = storage.kind === 'column' && definition.onDelete === 'SET NULL';
      for (const owner of storage.kind === 'joinTable' || isEmptied ? this.#ownersOf(relation) : []) {
        for (const member of owner.loaded(relation) ?? []) {
          if (doomed.has(catalog.stateOf(member))) leave(owner, relation, catalog.stateOf(member));
        }
        const key = storedKeyOf(owner, relation);
        if (!isEmptied || key === undefined || !doomed.has(identities.get(target.hierarchy, key)!)) continue;
        this.#setRow(owner, owner.row!.with(storage.column.index, null));
      }
    }
  }

  #ownersOf(relation: Relation): EntityState[] {
    const states = new Set([
      ...this.context.identities.allOf(relation.owner.hierarchy),
      ...this.written.visited.keys(),
    ]);
    return [...states].filter(({ row, model }) => row && model.relations.includes(relation));
  }

  #settleRelation(state: EntityState, relation: Relation, planned: RelationChange | undefined): void {
    const shift = this.#shifts.get(state)?.get(relation);
    const holder = lazyHolderOf(state, relation);
    if (planned?.asked && !isEmptyChange(planned.asked) && holder instanceof Collection) {
      this.#undos.push(holder.settle(planned.asked));
    }
    if (state.row && !shift && (!planned || isEmptyChange(planned))) return;
    const before = state.storedIn(relation);
    const stored = before && shifted(relation, before, shift);
    this.#undos.push(state.revise(relation, stored));
    if (!before || !stored || followsStored(state, relation)) return;
    // The field has its own changes already, and lacks those that came from elsewhere.
    const known = planned?.members ?? before;
    const content = contentOf(state, relation);
    if (!rebase(state, relation, known, stored)) return;
    // What a saved entity has changed itself is still to be written after a rollback, even if it was removed for it.
    const [from, to] = this.written.visited.has(state) ? [contentOf(state, relation)!, content!] : [stored, known];
    this.#undos.push(() => rebase(state, relation, from, to));
  }

  #settleRow({ state, values, isNew }: EntityChange): void {
    const { identities } = this.context;
    const { model } = state;
    const entity = state.entity as Dictionary;
    const row = state.row
      ? [...state.row]
      : model.hierarchy.columns.map(({ index }) => (index ? null : state.identifier));
    for (const [column, value] of values) row[column.index] = value;
    this.#setRow(state, row);
    const version = versionColumnOf(model);
    if (version) {
      const before = entity[model.versionProperty!];
      entity[model.versionProperty!] = values.get(version);
      this.#undos.push(() => (entity[model.versionProperty!] = before));
    }
    if (!isNew) return;
    // One that was read, removed and added again must still be forgotten if the transaction that read it fails.
    if (state.readIn?.isRolledBack) state.readIn = undefined;
    identities.add(state);
    this.#undos.push(() => identities.delete(state));
  }

  #forget(state: EntityState): void {
    const { identities } = this.context;
    state.formerRow = state.row;
    this.#setRow(state, undefined);
    identities.delete(state);
    state.identities?.delete(state);
    this.#undos.push(() => identities.add(state));
  }

  #setRow(state: EntityState, row: EntityState['row']): void {
    const before = state.row;
    state.row = row;
    this.context.identities.noteWritten(state);
    this.#undos.push(() => (state.row = before));
  }
}

function shifted({ isToMany }: Relation, stored: readonly object[], shift: Shift | undefined): readonly object[] {
  if (shift === undefined) return stored;
  if (!isToMany && shift.added.size > 0) return [...shift.added].slice(-1);
  return [...new Set([...stored.filter((member) => !shift.removed.has(member)), ...shift.added])];
}

/** Does to the field what turns `from` into `to`, unless that would override a change. Returns whether they differ. */
function rebase(state: EntityState, relation: Relation, from: readonly object[], to: readonly object[]): boolean {
  const difference = differenceBetween(from, to);
  const content = isEmptyChange(difference) ? undefined : contentOf(state, relation);
  if (content === undefined || followsStored(state, relation)) return false;
  const shift = { added: new Set(difference.added), removed: new Set(difference.removed) };
  if (relation.isToMany || content[0] === from[0]) setContent(state, relation, shifted(relation, content, shift));
  return true;
}

/** Work beside the transaction may load a relation as it was before, for as long as that has not committed. */
function catchingUp(all: ReadonlyMap<EntityState, ReadonlyMap<Relation, Shift>>): () => void {
  const following = [...all].flatMap(([state, shifts]) =>
    [...shifts].flatMap(([relation, shift]) => (followsStored(state, relation) ? [{ state, relation, shift }] : [])),
  );
  return () => {
    for (const { state, relation, shift } of following) {
      // One that has been given a content since may have been written again, which this would take back.
      if (!state.row || !followsStored(state, relation)) continue;
      const stored = state.loaded(relation);
      state.revise(relation, stored && shifted(relation, stored, shift));
    }
  };
}
