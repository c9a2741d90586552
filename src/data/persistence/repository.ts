import { isThenable } from '../../base/async/index.ts';
import type { Class } from '../../base/values/index.ts';
import type { Collection } from './collection.ts';
import { persistenceError } from './errors.ts';
import type { Orderings } from './model/entity-definition.ts';
import type { PersistenceManager } from './persistence-manager.ts';
import type { QueryResult } from './query-result.ts';
import type { Query } from './query.ts';
import type { Ref } from './ref.ts';

type Operand<Value> = Value extends Collection<infer Item> | Ref<infer Item> | readonly (infer Item)[] ? Item : Value;

/** The values that properties must have. A list matches any of its values, and a collection any of its entities. */
export type Criteria<T> = {
  readonly [Name in keyof T as T[Name] extends (...parameters: never[]) => unknown ? never : Name]?:
    Operand<T[Name]> | readonly Operand<T[Name]>[] | null;
} & { readonly [path: `${string}.${string}`]: unknown };

/** Keeps the entities of one class. Changes are written when the request or command ends. */
export abstract class Repository<T extends object> {
  /** Applies to every query that sets none of its own. */
  protected readonly defaultOrderings: Orderings = {};
  #attachment: { manager: PersistenceManager; type: Class<T> } | undefined;
  #all: Query<T> | undefined;

  protected get persistenceManager(): PersistenceManager {
    return this.#attached.manager;
  }

  add(entity: T): void {
    this.persistenceManager.add(this.#checked(entity));
  }

  /** Changes to an entity are written only if it, or an entity that cascades to it, is passed to this method. */
  update(entity: T): void {
    this.persistenceManager.update(this.#checked(entity));
  }

  remove(entity: T): void {
    this.persistenceManager.remove(this.#checked(entity));
  }

  async removeAll(): Promise<void> {
    for (const entity of await this.findAll()) this.remove(entity);
  }

  findAll(): QueryResult<T> {
    // Keeping the query keeps its statement. One that a subclass makes may differ from call to call.
    if (this.createQuery !== Repository.prototype.createQuery) return this.createQuery().execute();
    return (this.#all ??= this.createQuery()).execute();
  }

  findByIdentifier(identifier: string): Promise<T | null> {
    return this.persistenceManager.findByIdentifier(this.#attached.type, identifier);
  }

  findBy(criteria: Criteria<T>, orderings?: Orderings): QueryResult<T> {
    const query = this.createQuery();
    const constraints = Object.entries(criteria).map(([path, value]) =>
      Array.isArray(value) ? query.in(path, value) : query.equals(path, value),
    );
    if (orderings) query.setOrderings(orderings);
    return query.matching(query.logicalAnd(constraints)).execute();
  }

  findOneBy(criteria: Criteria<T>, orderings?: Orderings): Promise<T | null> {
    return this.findBy(criteria, orderings).first();
  }

  countAll(): Promise<number> {
    return this.findAll().count();
  }

  countBy(criteria: Criteria<T>): Promise<number> {
    return this.findBy(criteria).count();
  }

  createQuery(): Query<T> {
    return this.persistenceManager.createQuery(this.#attached.type).setOrderings(this.defaultOrderings);
  }

  /** @internal */
  static attach<T extends object>(repository: Repository<T>, manager: PersistenceManager, type: Class<T>): void {
    repository.#attachment = { manager, type };
  }

  get #attached(): { manager: PersistenceManager; type: Class<T> } {
    if (this.#attachment) return this.#attachment;
    throw persistenceError('ENTITY_UNKNOWN', `${this.constructor.name} does not know its entity.`, {
      hint: 'Have the repository injected instead of creating it, and do not query in its constructor.',
    });
  }

  #checked(entity: T): T {
    const { type } = this.#attached;
    if (entity instanceof type) return entity;
    const given = (entity as object | null)?.constructor?.name ?? String(entity);
    throw persistenceError('ENTITY_UNKNOWN', `${this.constructor.name} keeps ${type.name}, not ${given}.`, {
      hint: isThenable(entity) ? 'Put "await" before the call that gives the entity.' : undefined,
    });
  }
}
