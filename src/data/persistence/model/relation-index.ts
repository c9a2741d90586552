import type { EntityModel, Relation } from './entity-model.ts';

/** The relations of all entities, from the end that their declarations do not show. */
export class RelationIndex {
  readonly all: readonly Relation[];
  readonly #sides = new Map<Relation, Relation[]>();
  readonly #incoming = new Map<EntityModel, Relation[]>();

  constructor(models: readonly EntityModel[]) {
    this.all = [...new Set(models.flatMap((model) => model.relations))];
    for (const relation of this.all) if (isOwning(relation)) this.#sides.set(relation, [relation]);
    for (const relation of this.all) if (!isOwning(relation)) this.#sides.get(owningSideOf(relation))?.push(relation);
    for (const model of models) {
      const incoming = this.all.filter(({ target }) => isKindOf(model, target));
      this.#incoming.set(model, incoming);
    }
  }

  /** An owning relation, and those that it maps. */
  sidesOf(owning: Relation): readonly Relation[] {
    return this.#sides.get(owning) ?? [owning];
  }

  /** The relations that can hold an entity of this class. */
  leadingTo(model: EntityModel): readonly Relation[] {
    return this.#incoming.get(model) ?? [];
  }

  /** Whether the relation leads from a part to an owner that holds it from the other side. */
  leadsToHolder(relation: Relation): boolean {
    if (relation.storage.kind !== 'column') return false;
    return this.sidesOf(relation).some((side) => side !== relation && side.cascadesRemove);
  }
}

export function isOwning(relation: Relation): boolean {
  return relation.definition.mappedBy === undefined;
}

export function owningSideOf(relation: Relation): Relation {
  const { mappedBy } = relation.definition;
  return mappedBy === undefined ? relation : (relation.target.properties.get(mappedBy) as Relation);
}

export function isKindOf(model: EntityModel | undefined, ancestor: EntityModel): boolean {
  return model !== undefined && (model === ancestor || isKindOf(model.parent, ancestor));
}

/** Whether the class has no repository, so that its entities come and go with what holds them. */
export function isPart({ definition }: EntityModel): boolean {
  return definition.cascade?.includes('remove') === true;
}
