import type { SqlValue } from '../../../database/index.ts';
import type { EntityState } from '../../entity-state.ts';
import type { Column, EntityModel } from '../../model/entity-model.ts';
import type { TableRules, UniqueKey } from '../../model/table-rules.ts';
import { inDependencyOrder } from './dependency-order.ts';
import type { EntityChange } from '../planning/entity-change.ts';
import { listIn } from '../removal/planned-links.ts';
import { STAND_INS } from './stand-ins.ts';
import type { StoredLinks } from '../removal/stored-links.ts';

/** What is done to one row. */
export interface Write {
  readonly kind: 'insert' | 'update' | 'delete';
  readonly state: EntityState;
  readonly values: Map<Column, SqlValue>;
  readonly waits: Wait[];
}

/** That a write must come after another, unless a detour makes up for it. */
interface Wait {
  readonly for: Write;
  readonly detour?: { readonly by: 'null' | 'standIn'; readonly take: () => void } | undefined;
}

/**
 * Orders the writes so that each satisfies the foreign keys and the unique indexes. Where they wait for each other in a
 * circle, a column is emptied beforehand or filled afterwards. Used once.
 */
export class WriteOrder {
  readonly #writes = new Map<EntityState, Write>();
  readonly #before = new Map<EntityState, Write>();
  readonly #after = new Map<EntityState, Write>();
  #standIns = 0;

  constructor(
    private readonly rules: TableRules,
    private readonly stored: StoredLinks,
  ) {}

  of(changes: readonly EntityChange[], deleted: readonly EntityState[]): Write[] {
    // Left to themselves, those that may free a value come first, for the sake of indexes that only the database knows.
    const updates = changes.filter((change) => !change.isNew).sort(byIdentifier);
    const inTurn = [
      ...updates.filter((change) => change.dependencies.size === 0),
      ...changes.filter((change) => change.isNew),
      ...updates.filter((change) => change.dependencies.size > 0),
    ];
    for (const state of deleted) this.#writes.set(state, createWrite('delete', state));
    for (const { state, isNew, values } of inTurn) {
      this.#writes.set(state, createWrite(isNew ? 'insert' : 'update', state, values));
    }
    for (const change of changes) this.#waitForTargets(change);
    if (deleted.length > 0) this.#waitForReferrers(deleted);
    if (this.#writes.size > 1 && deleted.length + updates.length > 0) this.#waitForUniqueValues();
    const ordered = this.#sort();
    const done = new Set<Write>();
    for (const write of ordered) {
      for (const wait of write.waits) if (!done.has(wait.for)) wait.detour?.take();
      done.add(write);
    }
    return [...this.#before.values(), ...ordered, ...this.#after.values()];
  }

  /** Each pass keeps the order of the one before as far as it can, so a dearer detour is taken only if it must be. */
  #sort(): Write[] {
    let ordered = [...this.#writes.values()];
    if (ordered.every((write) => write.waits.length === 0)) return ordered;
    for (const avoidable of [[], ['null'], ['null', 'standIn']]) {
      const isBinding = ({ detour }: Wait): boolean => !detour || !avoidable.includes(detour.by);
      ordered = inDependencyOrder(ordered, ({ waits }) => waits.filter(isBinding).map((wait) => wait.for));
    }
    return ordered;
  }

  #waitForTargets({ state, dependencies }: EntityChange): void {
    const write = this.#writes.get(state)!;
    for (const [column, target] of dependencies) {
      const fillAfterwards = (): void => {
        extraIn(this.#after, state).values.set(column, target.identifier);
        write.values.set(column, null);
      };
      const insert = this.#writes.get(target);
      const detour = this.rules.allowsNull(column) ? ({ by: 'null', take: fillAfterwards } as const) : undefined;
      if (insert) write.waits.push({ for: insert, detour });
    }
  }

  #waitForReferrers(deleted: readonly EntityState[]): void {
    const keyOf = ({ tables }: EntityModel, identifier: string): string => `${tables[0]} ${identifier}`;
    const deletes = new Map(deleted.map((state) => [keyOf(state.model, state.identifier), this.#writes.get(state)!]));
    for (const write of this.#writes.values()) {
      for (const relation of write.state.model.relations) {
        const key = this.stored.keyOf(write.state, relation);
        if (key === undefined || relation.storage.kind !== 'column') continue;
        const { column } = relation.storage;
        const letsGo = write.kind === 'delete' || write.values.has(column);
        const detour = letsGo
          ? this.#emptying(
              write,
              [column].filter((one) => this.rules.allowsNull(one)),
            )
          : undefined;
        deletes.get(keyOf(relation.target, key))?.waits.push({ for: write, detour });
      }
    }
  }

  #waitForUniqueValues(): void {
    const freedBy = new Map<string, Write[]>();
    const taken: { write: Write; key: UniqueKey; value: string }[] = [];
    for (const write of this.#writes.values()) {
      const { kind, state, values } = write;
      for (const key of this.rules.uniqueKeysOf(state.model)) {
        if (kind === 'update' && !key.columns.some((column) => values.has(column))) continue;
        const freed = kind !== 'insert' && comparable(key, (column) => storedValue(state, column));
        const value =
          kind !== 'delete' &&
          comparable(key, (column) => (values.has(column) ? values.get(column)! : storedValue(state, column)));
        if (freed) listIn(freedBy, freed).push(write);
        if (value) taken.push({ write, key, value });
      }
    }
    for (const { write, key, value } of taken) {
      for (const other of freedBy.get(value) ?? []) {
        const { columns } = this.rules.uniqueKeysOf(other.state.model).find(({ name }) => name === key.name)!;
        if (other !== write) write.waits.push({ for: other, detour: this.#emptying(other, columns) });
      }
    }
  }

  /** The detour on which a row gives up the value of one of the columns before anything else is written. */
  #emptying({ kind, state, values }: Write, columns: readonly Column[]): Wait['detour'] {
    const isKey = (column: Column): boolean =>
      column.index === 0 ||
      state.model.relations.some(({ storage }) => storage.kind === 'column' && storage.column === column);
    const nullable = columns.find((column) => this.rules.allowsNull(column));
    const column = nullable ?? columns.find((one) => !isKey(one) && STAND_INS[one.definition.type]);
    if (column === undefined) return undefined;
    const take = (): void => {
      const standIn = nullable ? null : STAND_INS[column.definition.type]!(this.#standIns++, column);
      extraIn(this.#before, state).values.set(column, standIn);
      if (kind === 'update' && !values.has(column)) values.set(column, storedValue(state, column));
    };
    return { by: nullable ? 'null' : 'standIn', take };
  }
}

function createWrite(kind: Write['kind'], state: EntityState, values?: ReadonlyMap<Column, SqlValue>): Write {
  return { kind, state, values: new Map(values), waits: [] };
}

function extraIn(extras: Map<EntityState, Write>, state: EntityState): Write {
  return extras.get(state) ?? extras.set(state, createWrite('update', state)).get(state)!;
}

function storedValue({ row, identifier }: EntityState, { codec, index }: Column): SqlValue {
  if (index === 0) return identifier;
  try {
    return codec.encode(codec.decode(row![index]));
  } catch {
    // An old row may hold what could not be written today, and must still be removable.
    return row![index] as SqlValue;
  }
}

/**
 * Equal for all values that some collation takes for the same: waiting once too often does no harm. Undefined if one is
 * null, which collides with nothing.
 */
function comparable({ name, columns }: UniqueKey, valueOf: (column: Column) => SqlValue): string | undefined {
  const texts = columns.map((column) => {
    const value = valueOf(column);
    if (value === null) return undefined;
    if (column.definition.type === 'decimal') return String(Number(value));
    return String(value).normalize('NFKD').replaceAll(/\p{M}/gu, '').toUpperCase().trimEnd();
  });
  return texts.includes(undefined) ? undefined : [name, ...texts].join('\0');
}

/** Transactions that lock rows in the same order do not deadlock. */
function byIdentifier(one: EntityChange, other: EntityChange): number {
  return one.state.identifier < other.state.identifier ? -1 : 1;
}
