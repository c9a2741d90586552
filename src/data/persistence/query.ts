import type { Constraint, Operator } from './constraint.ts';
import type { Orderings } from './model/entity-definition.ts';
import { checkedCount, QueryResult } from './query-result.ts';
import type { Reader } from './reading/reader.ts';
import type { Selection } from './reading/select-compiler.ts';

/** A property, or a path such as `author.name` that starts with one. */
export type PropertyPath<T> = (keyof T & string) | (string & {});

/** Builds a query. The constraint methods only make constraints: pass one to `matching`. */
export class Query<T extends object> {
  readonly #reader: Reader;
  #selection: Selection;

  /** @internal */
  constructor(reader: Reader, selection: Selection) {
    this.#reader = reader;
    this.#selection = selection;
  }

  /** Replaces the constraint. */
  matching(constraint: Constraint): this {
    return this.#change({ constraint });
  }

  setOrderings(orderings: Orderings): this {
    return this.#change({ orderings: { ...orderings } });
  }

  setLimit(limit: number | null): this {
    return this.#change({ limit: limit === null ? undefined : checkedCount(limit) });
  }

  setOffset(offset: number | null): this {
    return this.#change({ offset: offset === null ? undefined : checkedCount(offset) });
  }

  execute(): QueryResult<T> {
    return new QueryResult(this.#reader, this.#selection);
  }

  count(): Promise<number> {
    return this.#reader.count(this.#selection);
  }

  /** The operand may be null, an entity or its identifier, or a value object. */
  equals(path: PropertyPath<T>, operand: unknown, caseSensitive = true): Constraint {
    return compare(path, '=', operand, !caseSensitive);
  }

  /** `%` stands for any text and `_` for one character, unless a backslash comes before it. */
  like(path: PropertyPath<T>, pattern: string, caseSensitive = true): Constraint {
    return compare(path, 'like', pattern, !caseSensitive);
  }

  lessThan(path: PropertyPath<T>, operand: unknown): Constraint {
    return compare(path, '<', operand);
  }

  lessThanOrEqual(path: PropertyPath<T>, operand: unknown): Constraint {
    return compare(path, '<=', operand);
  }

  greaterThan(path: PropertyPath<T>, operand: unknown): Constraint {
    return compare(path, '>', operand);
  }

  greaterThanOrEqual(path: PropertyPath<T>, operand: unknown): Constraint {
    return compare(path, '>=', operand);
  }

  in(path: PropertyPath<T>, operands: Iterable<unknown>): Constraint {
    return { kind: 'in', path, operands: [...operands] };
  }

  /** Whether the collection holds the entity, which may be given by its identifier. */
  contains(path: PropertyPath<T>, operand: object | string): Constraint {
    return { kind: 'contains', path, operand };
  }

  isEmpty(path: PropertyPath<T>): Constraint {
    return { kind: 'isEmpty', path };
  }

  logicalAnd(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
    return { kind: 'and', constraints: constraints.flat() };
  }

  logicalOr(...constraints: (Constraint | readonly Constraint[])[]): Constraint {
    return { kind: 'or', constraints: constraints.flat() };
  }

  logicalNot(constraint: Constraint): Constraint {
    return { kind: 'not', constraint };
  }

  /** A condition in SQL, in which `{path}` stands for a property's column and `?` for a parameter. */
  sql(sql: string, parameters: readonly unknown[] = []): Constraint {
    return { kind: 'sql', sql, parameters };
  }

  #change(changes: Partial<Selection>): this {
    this.#selection = { ...this.#selection, ...changes };
    return this;
  }
}

function compare(path: string, operator: Operator, operand: unknown, ignoreCase = false): Constraint {
  return { kind: 'comparison', path, operator, operand, ignoreCase };
}
