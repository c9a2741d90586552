import { randomUUID } from 'node:crypto';
import { canonicalObjectName, type Class, type Dictionary } from '../../../base/values/index.ts';
import { EntityState } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import type { EntityModel } from './entity-model.ts';

/** The entity classes of one application. */
export class EntityCatalog {
  readonly #byKey = new Map<unknown, EntityModel>();

  constructor(readonly models: readonly EntityModel[]) {
    for (const model of models) this.#byKey.set(model.type, model).set(model.objectName, model);
  }

  /** By an instance, the class or its object name. */
  find(subject: unknown): EntityModel | undefined {
    if (typeof subject === 'string') return this.#byKey.get(subject) ?? this.#byKey.get(canonicalObjectName(subject));
    if (typeof subject !== 'object' || subject === null) return this.#byKey.get(subject);
    return this.#byKey.get((Object.getPrototypeOf(subject) as object | null)?.constructor);
  }

  get(subject: unknown): EntityModel {
    const model = this.find(subject);
    if (model) return model;
    const type = typeof subject === 'object' ? subject?.constructor : subject;
    const name = typeof type === 'function' ? (type as Class).name : String(type);
    throw persistenceError('ENTITY_UNKNOWN', `${name} is not an entity.`, {
      hint: "An entity is an exported class in a package's Classes folder, marked with @entity().",
    });
  }

  /** A new entity gets its identifier when it is first asked for. */
  stateOf(entity: object): EntityState {
    const known = EntityState.of(entity);
    if (known?.row) return known;
    const state = known ?? new EntityState(entity, this.get(entity), randomUUID());
    const property = state.model.identifierProperty;
    if (property !== undefined) state.identifier = (entity as Dictionary<string>)[property] ||= state.identifier;
    return state;
  }
}
