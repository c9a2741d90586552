import type { Dictionary } from '../../../base/values/index.ts';
import { Collection } from '../collection.ts';
import type { EntityState } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import type { Relation } from '../model/entity-model.ts';
import type { RelationLoader } from '../reading/relation-loader.ts';
import { Ref } from '../ref.ts';

/** How a relation in memory differs from what is stored. */
export interface RelationChange {
  readonly relation: Relation;
  /** Undefined if it has not been loaded. */
  readonly members: readonly object[] | undefined;
  readonly added: readonly object[];
  readonly removed: readonly object[];
}

export async function relationChangeOf(
  state: EntityState,
  relation: Relation,
  loader: RelationLoader,
): Promise<RelationChange> {
  const holder = (state.entity as Dictionary)[relation.name];
  if (state.storedIn(relation) === undefined) {
    if (holder instanceof Ref && holder.isUnchangedFor(state.entity)) {
      return { relation, members: undefined, added: [], removed: [] };
    }
    // Adding to a large collection must not load it.
    const changes = holder instanceof Collection ? holder.changesFor(state.entity) : undefined;
    if (changes?.removed.length === 0) return checked({ relation, members: undefined, ...changes });
  }
  const stored = new Set(await loader.stored(state, relation));
  const content: unknown = holder instanceof Collection || holder instanceof Ref ? await holder.load() : holder;
  const members = new Set((relation.isToMany ? (content ?? []) : content ? [content] : []) as object[]);
  return checked({
    relation,
    members: [...members],
    added: [...members].filter((member) => !stored.has(member)),
    removed: [...stored].filter((member) => !members.has(member)),
  });
}

export function setSingleTarget(state: EntityState, relation: Relation, target: object | null): void {
  const entity = state.entity as Dictionary;
  const holder = entity[relation.name];
  if (holder instanceof Ref) holder.set(target);
  else entity[relation.name] = relation.definition.lazy ? new Ref(target) : target;
}

/** Notes that the change is stored. Returns what makes it a change again. */
export function settleRelation(state: EntityState, change: RelationChange, loader: RelationLoader): () => void {
  const { relation, members, added, removed } = change;
  const holder = (state.entity as Dictionary)[relation.name];
  const before = state.related?.has(relation) ? state.storedIn(relation) : undefined;
  state.remember(relation, members);
  if (holder instanceof Collection || holder instanceof Ref) holder.bind(loader.sourceOf(state, relation));
  return () => {
    state.remember(relation, before);
    if (holder instanceof Ref && members) holder.set(members[0] ?? null);
    if (!(holder instanceof Collection)) return;
    for (const member of added) holder.add(member);
    for (const member of removed) holder.remove(member);
  };
}

function checked(change: RelationChange): RelationChange {
  const { target, description, definition } = change.relation;
  if (change.added.every((member) => member instanceof target.type)) return change;
  throw persistenceError(
    'ENTITY_VALUE',
    `${description} holds something that is no ${target.objectName}.`,
    definition.location,
  );
}
