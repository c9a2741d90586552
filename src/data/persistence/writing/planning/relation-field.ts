// The field of a relation, whether it holds an entity, an array, a `Ref` or a `Collection`.
import type { Dictionary } from '../../../../base/values/index.ts';
import { Collection } from '../../collection.ts';
import type { EntityState } from '../../entity-state.ts';
import type { Relation } from '../../model/entity-model.ts';
import { Ref } from '../../ref.ts';

export function lazyHolderOf(
  state: EntityState,
  relation: Relation,
): Collection<object> | Ref<object | null> | undefined {
  const holder = (state.entity as Dictionary)[relation.name];
  return holder instanceof Collection || holder instanceof Ref ? holder : undefined;
}

/** Whether the field shows what is stored, whatever that becomes, and keeps any changes apart from it. */
export function followsStored(state: EntityState, relation: Relation): boolean {
  const holder = lazyHolderOf(state, relation);
  return holder instanceof Ref ? holder.isUnchangedFor(state.entity) : holder?.changesFor(state.entity) !== undefined;
}

/** Undefined if it has to be loaded first. */
export function contentOf(state: EntityState, relation: Relation): object[] | undefined {
  const holder = lazyHolderOf(state, relation);
  if (holder && !holder.isLoaded) return undefined;
  if (holder instanceof Collection) return holder.toArray();
  const content = holder ? holder.get() : (state.entity as Dictionary)[relation.name];
  if (relation.isToMany) return [...new Set((content ?? []) as object[])];
  return content ? [content] : [];
}

/** An array is replaced and not changed, since a loop may be running over it. */
export function setContent(state: EntityState, relation: Relation, members: readonly object[]): void {
  const entity = state.entity as Dictionary;
  const { lazy, optional } = relation.definition;
  const [target] = members;
  const holder = lazyHolderOf(state, relation);
  if (holder?.claimFor(entity)) return holder instanceof Ref ? holder.set(target ?? null) : holder.set(members);
  if (lazy) entity[relation.name] = relation.isToMany ? new Collection(entity, members) : new Ref(target ?? null);
  else entity[relation.name] = relation.isToMany ? [...members] : (target ?? (optional ? undefined : null));
}

/** The identifier in the relation's column. */
export function storedKeyOf({ row }: Pick<EntityState, 'row'>, { storage }: Relation): string | undefined {
  return storage.kind === 'column' ? ((row?.[storage.column.index] ?? undefined) as string | undefined) : undefined;
}
