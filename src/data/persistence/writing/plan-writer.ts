import { databaseFailure } from '../../database/index.ts';
import type { EntityState } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import type { Column, Relation } from '../model/entity-model.ts';
import { isKindOf, isOwning } from '../model/relation-index.ts';
import type { CommitContext } from './commit-context.ts';
import type { EntityChange } from './planning/entity-change.ts';
import type { Link } from './planning/links.ts';
import { needsTarget, NO_REMOVAL, PartCollector, type Removal } from './removal/part-collector.ts';
import { EMPTY_PLAN, type Plan, type Release } from './planning/plan.ts';
import { RowWriter, versionColumnOf, versionOf } from './statements/row-writer.ts';
import { settle } from './settlement.ts';
import { inGroups } from './statements/statement-groups.ts';
import { StoredLinks } from './removal/stored-links.ts';
import { WriteOrder, type Write } from './statements/write-order.ts';

/** What a commit has done. */
export interface Outcome {
  readonly changes: readonly EntityChange[];
  readonly removed: readonly EntityState[];
}

/** Carries out a plan in the transaction of the caller. Used once. */
export class PlanWriter {
  readonly #rows: RowWriter;
  readonly #stored: StoredLinks;
  readonly #displaced: Release[] = [];

  constructor(private readonly context: CommitContext) {
    this.#rows = new RowWriter(context.database);
    this.#stored = new StoredLinks(context.database);
  }

  /** @param approve Hears what is about to be done, and may refuse it by throwing. */
  async write(plan: Plan, approve?: (outcome: Outcome) => unknown): Promise<Outcome> {
    const { doomed, severed, held } = await this.#collect(plan);
    const removed = [...doomed].filter((state) => state.row);
    const unlinked = [...plan.unlinked, ...severed];
    const linked = plan.linked.filter(({ from, to }) => !doomed.has(from) && !doomed.has(to));
    const changes = this.#withEmptiedKeys(plan.changes, unlinked, doomed);
    await approve?.({ changes, removed });
    const confirm = await this.context.writeFilter()?.admit({ changes, removed, links: [...linked, ...unlinked] });
    for (const change of changes) complete(change);
    for (const { relation, from, to } of unlinked) await this.#rows.unlink(relation, from.identifier, to.identifier);
    await this.#unlinkAll(removed);
    const writes = new WriteOrder(this.context.rules, this.#stored).of(changes, removed);
    for (const group of inGroups(writes)) await this.#run(group);
    for (const { relation, to } of plan.linked) if (!doomed.has(to)) await this.#rows.takeFromOwner(relation, to);
    for (const { relation, from, to } of linked) await this.#rows.link(relation, from.identifier, to.identifier);
    await this.#checkUnguardedKeys(removed, changes);
    await confirm?.();
    settle({ visited: plan.visited, changes, linked: plan.linked, unlinked, doomed, held }, this.context);
    if (this.#displaced.length === 0) return { changes, removed };
    const further = await new PlanWriter(this.context).write({ ...EMPTY_PLAN, released: this.#displaced }, approve);
    return { changes: [...changes, ...further.changes], removed: [...removed, ...further.removed] };
  }

  #collect(plan: Plan): Removal | Promise<Removal> {
    if (plan.removed.length + plan.released.length === 0) return NO_REMOVAL;
    // What a filter hides holds its parts too, and goes with its owner.
    return this.context.filters.suspendedFor(() => new PartCollector(plan, this.#stored, this.context).collect());
  }

  /** The changes of those that stay. One that its owner has let go of ceases to refer to it. */
  #withEmptiedKeys(
    planned: readonly EntityChange[],
    unlinked: readonly Link[],
    doomed: Removal['doomed'],
  ): EntityChange[] {
    const changes = new Map(planned.flatMap((change) => (doomed.has(change.state) ? [] : [[change.state, change]])));
    for (const { relation, from, to } of unlinked) {
      const { storage } = relation;
      if (storage.kind !== 'column' || doomed.has(from) || changes.get(from)?.values.has(storage.column)) continue;
      if (this.#stored.keyOf(from, relation) !== to.identifier) continue;
      if (needsTarget(relation))
        throw stillInUse(`${relation.description} cannot be empty, and its entity is still held.`);
      const unchanged = { state: from, isNew: false, values: new Map(), dependencies: new Map(), relations: [] };
      if (!changes.has(from)) changes.set(from, unchanged);
      changes.get(from)!.values.set(storage.column, null);
    }
    return [...changes.values()];
  }

  async #unlinkAll(removed: readonly EntityState[]): Promise<void> {
    for (const { storage, owner, target } of removed.length > 0 ? this.context.relations.all.filter(isOwning) : []) {
      if (storage.kind !== 'joinTable') continue;
      const [owners, targets] = [owner, target].map((end) => removed.filter(({ model }) => isKindOf(model, end)));
      await this.#rows.deleteAll(storage.table, storage.ownerColumn, owners!);
      await this.#rows.deleteAll(storage.table, storage.targetColumn, targets!);
    }
  }

  #run(group: readonly Write[]): Promise<void> {
    const { kind, state } = group[0]!;
    if (kind === 'insert') return this.#rows.insert(state.model, group);
    return kind === 'update' ? this.#update(group[0]!) : this.#rows.delete(group.map((write) => write.state));
  }

  /** A part is only replaced if it is the one that was read. Otherwise the one that is there now is released too. */
  async #update({ state, values }: Write): Promise<void> {
    const replaced = state.model.relations.filter(
      (relation) => relation.removesOrphans && values.has(columnOf(relation)!) && state.row,
    );
    const expected = new Map(replaced.map((one) => [columnOf(one)!, this.#stored.keyOf(state, one) ?? null]));
    if (!(await this.#rows.update(state, values, expected))) {
      await this.#releaseDisplaced(state, replaced);
      await this.#rows.update(state, values);
    }
    this.#stored.noteWritten(state, values);
  }

  async #releaseDisplaced(state: EntityState, replaced: readonly Relation[]): Promise<void> {
    const { database, loader, identities, filters } = this.context;
    const current = new StoredLinks(database);
    await current.lock([state]);
    for (const relation of replaced) {
      const key = current.keyOf(state, relation);
      if (key === undefined || key === this.#stored.keyOf(state, relation)) continue;
      const members = await filters.suspendedFor(() => loader.find(relation.target, [key], identities));
      for (const member of members) this.#displaced.push({ relation, member });
    }
  }

  /** Stands in for the foreign key that a column cannot have, because sibling classes use it for different targets. */
  async #checkUnguardedKeys(removed: readonly EntityState[], changes: readonly EntityChange[]): Promise<void> {
    const { relations, rules } = this.context;
    for (const relation of new Set(removed.flatMap(({ model }) => relations.leadingTo(model)))) {
      const column = columnOf(relation);
      if (column === undefined || rules.hasForeignKey(column)) continue;
      const added = changes.filter(({ state, isNew }) => isNew && isKindOf(state.model, relation.target));
      const reused = new Set(added.map(({ state }) => state.identifier));
      const gone = removed.filter(
        ({ model, identifier }) => isKindOf(model, relation.target) && !reused.has(identifier),
      );
      const referring = await this.#stored.leadingTo(relation, gone, () => true);
      if (referring.length > 0) throw stillInUse(`${relation.description} still refers to a removed entity.`);
    }
  }
}

/** Checks what listeners could still have mended, and counts the version up. */
function complete({ state, values, isNew }: EntityChange): void {
  const { model } = state;
  for (const relation of model.relations) {
    if (!needsTarget(relation) || values.get(columnOf(relation)!) !== null) continue;
    throw persistenceError('ENTITY_VALUE', `${relation.description} is empty, but its type excludes null.`, {
      ...relation.definition.location,
      hint: 'Give the field an entity, or add null to its type.',
    });
  }
  const version = versionColumnOf(model);
  if (version) values.set(version, isNew ? 1 : versionOf(state) + 1);
}

function columnOf({ storage }: Relation): Column | undefined {
  return storage.kind === 'column' ? storage.column : undefined;
}

function stillInUse(reason: string): Error {
  return databaseFailure('reference', new Error(reason));
}
