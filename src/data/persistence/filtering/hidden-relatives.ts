import { isObject, type Dictionary } from '../../../base/values/index.ts';
import { Collection } from '../collection.ts';
import { EntityState } from '../entity-state.ts';
import type { Relation } from '../model/entity-model.ts';
import type { QueryFilters } from '../query-filters.ts';
import { Ref } from '../ref.ts';
import { contentOf, storedKeyOf } from '../writing/planning/relation-field.ts';
import { setView, viewOf } from './relation-views.ts';

type Read = (owners: readonly EntityState[], relation: Relation) => Promise<object[][]>;

/** One call of a getter, during which relations show everything. */
interface Revelation {
  readonly opened: Set<EntityState>;
  readonly closers: (() => void)[];
  /** The first relation that it needed and that has to be loaded. */
  pending?: unknown;
}

/** Gives the conditions of a policy what the filters have left out of relations. It never stays in an entity. */
export class HiddenRelatives {
  /** Whether to load them along with the relation, for those who ask later and cannot wait. */
  isNeededAtOnce: (relation: Relation) => boolean = () => false;

  constructor(
    private readonly filters: QueryFilters,
    private readonly fetch: Read,
  ) {}

  /** Hears what a filtered read has found for each owner. */
  noteFiltered(
    owners: readonly EntityState[],
    relation: Relation,
    lists: readonly (readonly object[])[],
    read: Read,
  ): Promise<void> | undefined {
    const isRestricted = this.filters.restrict(relation.target);
    const partial = new Map<EntityState, readonly object[]>();
    for (const [index, owner] of owners.entries()) {
      const isPartial = isRestricted && mayLack(owner, relation, lists[index]!);
      setView(owner, relation, isPartial ? 'filtered' : undefined);
      if (isPartial) partial.set(owner, lists[index]!);
    }
    return partial.size > 0 && this.isNeededAtOnce(relation) ? this.#load(partial, relation, read) : undefined;
  }

  /**
   * What `read` gives for a property, be it a relation or a getter that looks into some, if nothing is hidden.
   * Where that has to be loaded, it gives something to await, as an unloaded `Ref` would.
   */
  reveal(owner: unknown, name: string, read: () => unknown): unknown {
    const state = !this.filters.isEmpty && isObject(owner) ? EntityState.of(owner) : undefined;
    const property = state?.model.properties.get(name);
    if (state === undefined || (property && property.kind !== 'relation')) return read();
    if (property) return (this.#wholeValueOf(state, property, read) ?? { value: read() }).value;
    const revelation: Revelation = { opened: new Set(), closers: [] };
    let value: unknown;
    try {
      this.#open(state, revelation);
      value = read();
    } catch (error) {
      if (!revelation.pending) throw error;
    } finally {
      for (const close of revelation.closers) close();
    }
    return revelation.pending ?? value;
  }

  /** Undefined if the field itself has all. */
  #wholeValueOf(
    state: EntityState,
    relation: Relation,
    read: () => unknown,
  ): { value: unknown; members?: readonly object[] } | undefined {
    const view = viewOf(state, relation);
    const content = view && view !== 'unfiltered' ? contentOf(state, relation) : undefined;
    if (content === undefined || (!relation.isToMany && content.length > 0)) return undefined;
    if (!Array.isArray(view)) return { value: this.#pending(state, relation, read) };
    const members = [...new Set([...content, ...view.filter((member) => isStillHeld(state, relation, member))])];
    const plain = relation.isToMany ? members : (members[0] ?? null);
    if (!relation.definition.lazy) return { value: plain, members };
    return { value: relation.isToMany ? new Collection(state.entity, members) : new Ref(plain), members };
  }

  #pending(state: EntityState, relation: Relation, read: () => unknown): PromiseLike<unknown> & { isLoaded: false } {
    const load = async (): Promise<unknown> => {
      await this.#load(new Map([[state, state.loaded(relation) ?? []]]), relation, this.fetch);
      return this.reveal(state.entity, relation.name, read);
    };
    // oxlint-disable-next-line unicorn/no-thenable -- awaiting is how it loads
    return { isLoaded: false, then: (onLoaded, onFailed) => load().then(onLoaded, onFailed) };
  }

  async #load(shown: ReadonlyMap<EntityState, readonly object[]>, relation: Relation, read: Read): Promise<void> {
    const owners = [...shown.keys()];
    const lists = await this.filters.suspendedFor(() => read(owners, relation));
    for (const [index, owner] of owners.entries()) {
      const visible = new Set(shown.get(owner));
      const hidden = lists[index]!.filter((member) => !visible.has(member));
      setView(owner, relation, hidden.length > 0 ? hidden : undefined);
    }
  }

  /** Puts accessors in place of the relations. Those that the getter touches open their members in turn. */
  #open(state: EntityState, revelation: Revelation): void {
    if (revelation.opened.has(state)) return;
    revelation.opened.add(state);
    const entity = state.entity as Dictionary;
    for (const relation of state.model.relations) {
      const { name } = relation;
      const field = Object.getOwnPropertyDescriptor(entity, name);
      if (!field?.configurable || !('value' in field)) continue;
      const whole = this.#wholeValueOf(state, relation, () => field.value);
      const members = whole ? whole.members : (contentOf(state, relation) ?? []);
      const get = (): unknown => {
        if (members === undefined) revelation.pending ??= whole!.value;
        for (const member of members ?? []) if (EntityState.of(member)) this.#open(EntityState.of(member)!, revelation);
        return whole?.members ? whole.value : field.value;
      };
      const set = (value: unknown): void => void (field.value = value);
      Object.defineProperty(entity, name, { get, set });
      revelation.closers.push(() => Object.defineProperty(entity, name, field));
    }
  }
}

function mayLack(owner: EntityState, relation: Relation, found: readonly object[]): boolean {
  if (relation.isToMany) return true;
  return found.length === 0 && (relation.storage.kind !== 'column' || storedKeyOf(owner, relation) !== undefined);
}

/** A commit may since have removed it, or put another in its place. */
function isStillHeld(owner: EntityState, relation: Relation, member: object): boolean {
  const { row, identifier } = EntityState.of(member)!;
  return row !== undefined && (relation.storage.kind !== 'column' || storedKeyOf(owner, relation) === identifier);
}
