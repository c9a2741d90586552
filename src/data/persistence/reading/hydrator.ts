import type { Dictionary } from '../../../base/values/index.ts';
import type { Row, Transaction } from '../../database/index.ts';
import { Collection } from '../collection.ts';
import { EntityState, type IdentityMap } from '../entity-state.ts';
import { persistenceError } from '../errors.ts';
import type { EntityModel, Hierarchy, Relation } from '../model/entity-model.ts';
import { Ref } from '../ref.ts';
import type { RelationSource } from '../relation-source.ts';
import { compileInstantiation, type Instantiate } from './instantiation.ts';

/** Makes entities of rows. */
export class Hydrator {
  readonly #instantiations = new Map<EntityModel, Instantiate>();

  constructor(private readonly sourceOf: (state: EntityState, relation: Relation) => RelationSource) {}

  /** One entity for each row. Those that are new and have plain relations to be loaded join `incomplete`. */
  hydrate(
    { hierarchy }: EntityModel,
    rows: readonly Row[],
    identities: IdentityMap,
    incomplete: EntityState[],
    transaction: Transaction | undefined,
  ): object[] {
    const batch: EntityState[] = [];
    return rows.map((row) => {
      const identifier = row[0] as string;
      const known = identities.read(hierarchy, identifier);
      // An entity that is only about to be added does not stand for a stored row.
      if (known?.row) {
        if (known.model.relations.length > 0 && known.identities === identities) (known.batch = batch).push(known);
        return known.entity;
      }
      const model = hierarchy.discriminator ? modelOfRow(hierarchy, row) : hierarchy.models[0]!;
      const state = new EntityState(this.#instantiationOf(model)(row), model, identifier);
      state.row = row;
      state.readIn = transaction;
      identities.add(state);
      if (model.relations.length > 0) {
        (state.batch = batch).push(state);
        if (!this.#bindRelations(state)) incomplete.push(state);
      }
      return state.entity;
    });
  }

  /** Takes back every change that has been made to a stored entity. */
  reset(state: EntityState): void {
    const fresh = this.#instantiationOf(state.model)(state.row!) as Dictionary;
    for (const [name, property] of state.model.properties) {
      if (property.kind !== 'relation') Reflect.set(state.entity, name, fresh[name]);
      else if (!property.definition.lazy && state.loaded(property)) assign(state, property, state.loaded(property)!);
    }
    this.#bindRelations(state);
  }

  /** Returns whether all of them load on demand. */
  #bindRelations(state: EntityState): boolean {
    let areAllLazy = true;
    for (const relation of state.model.relations) {
      if (relation.definition.lazy) {
        const holder = relation.isToMany ? new Collection(state.entity) : new Ref();
        (state.entity as Dictionary)[relation.name] = holder.bind(this.sourceOf(state, relation));
      } else {
        areAllLazy = false;
      }
    }
    return areAllLazy;
  }

  #instantiationOf(model: EntityModel): Instantiate {
    let instantiate = this.#instantiations.get(model);
    if (instantiate === undefined) this.#instantiations.set(model, (instantiate = compileInstantiation(model)));
    return instantiate;
  }
}

/** Gives a plain relation what is stored. */
export function assign(owner: EntityState, relation: Relation, stored: readonly object[]): void {
  const absent = relation.definition.optional ? undefined : null;
  owner.remember(relation, stored);
  (owner.entity as Dictionary)[relation.name] = relation.isToMany ? [...stored] : (stored[0] ?? absent);
}

function modelOfRow({ models, discriminator }: Hierarchy, row: Row): EntityModel {
  const value = row[discriminator!.index];
  const model = models.find((candidate) => candidate.discriminatorValue === value);
  if (model) return model;
  throw persistenceError(
    'ENTITY_UNKNOWN',
    `No class is known for the type "${String(value)}" in ${discriminator!.table}.`,
    {
      hint: 'Name it with @entity({ discriminatorValue }).',
    },
  );
}
