import { didYouMean, type Attempt, type SourceLocation } from '../../../base/errors/index.ts';
import { lineageOf, type Class } from '../../../base/values/index.ts';
import { persistenceError } from '../errors.ts';
import type {
  Cascade,
  ColumnDefinition,
  EmbeddedDefinition,
  EntityDefinition,
  PropertyDefinition,
  RelationDefinition,
} from './entity-definition.ts';
import {
  columnsOf,
  identifierColumnOf,
  type Column,
  type Embedded,
  type EntityModel,
  type Field,
  type Relation,
  type RelationStorage,
} from './entity-model.ts';
import {
  DISCRIMINATOR_COLUMN,
  discriminatorValueOf,
  flowNameOf,
  IDENTIFIER_COLUMN,
  joinTableOf,
  tableNameOf,
} from './naming.ts';
import { codecFor } from './values/column-codecs.ts';
import type { Storage } from './values/conversion.ts';

export function buildModels(
  definitions: readonly EntityDefinition[],
  storage: Storage,
  attempt: Attempt = (step) => step(),
): EntityModel[] {
  return new ModelBuilder(storage, attempt).build(definitions);
}

class ModelBuilder {
  readonly #models = new Map<Class, EntityModel>();
  readonly #declaredBy = new Map<Column, EntityModel>();
  /** What only follows from one of these is not a mistake of its own. */
  readonly #faulty = new Set<PropertyDefinition>();

  constructor(
    private readonly storage: Storage,
    private readonly attempt: Attempt,
  ) {}

  build(definitions: readonly EntityDefinition[]): EntityModel[] {
    const ancestorsFirst = definitions.toSorted((a, b) => lineageOf(a.type).length - lineageOf(b.type).length);
    const models = ancestorsFirst.map((definition) => this.#createModel(definition));
    for (const model of models) this.#addKeyColumns(model);
    // An inverse side takes its storage from the owning side, so those come first.
    for (const model of models) this.#addProperties(model, false);
    for (const model of models) this.#addProperties(model, true);
    for (const model of models) {
      model.relations.push(...[...model.properties.values()].filter((property) => property.kind === 'relation'));
      for (const name of indexedPropertiesOf(model)) {
        if (!this.#isFaulty(model, name)) this.attempt(() => checkIndexed(model, name));
      }
    }
    return models;
  }

  #createModel(definition: EntityDefinition): EntityModel {
    const parent = lineageOf(definition.type)
      .flatMap((type) => this.#models.get(type) ?? [])
      .at(-1);
    const hierarchy = parent?.hierarchy ?? { models: [], columns: [], discriminator: undefined };
    const hasTable = !parent || hierarchy.models[0]!.definition.inheritance === 'joined';
    const table = definition.table ?? tableNameOf(flowNameOf(definition));
    const rival = hasTable && [...this.#models.values()].find((other) => other.tables.includes(table));
    if (rival)
      this.attempt(() =>
        refuse(`${definition.objectName} and ${rival.objectName} both use the table ${table}.`, definition),
      );
    const model: EntityModel = {
      objectName: definition.objectName,
      type: definition.type,
      identityProperties: [...(parent?.identityProperties ?? []), ...(definition.identity ?? [])],
      propertyNames: [...(parent?.propertyNames ?? []), ...Object.keys(definition.properties)],
      definition,
      hierarchy,
      parent,
      tables: [...(parent?.tables ?? []), ...(hasTable ? [table] : [])],
      discriminatorValue: definition.discriminatorValue ?? discriminatorValueOf(flowNameOf(definition)),
      concreteModels: [],
      properties: new Map(),
      relations: [],
      identifierProperty: (parent ? parent.identifierProperty : definition.identifier) ?? undefined,
      versionProperty: parent?.versionProperty ?? definition.version,
    };
    hierarchy.models.push(model);
    if (!definition.abstract) for (const ancestor of ancestryOf(model)) ancestor.concreteModels.push(model);
    this.#models.set(definition.type, model);
    return model;
  }

  #addKeyColumns(model: EntityModel): void {
    const { definition, hierarchy, identifierProperty: property } = model;
    if (model.parent) return;
    const declared = property === undefined ? undefined : (definition.properties[property] as ColumnDefinition);
    if (declared && declared.type !== 'string') {
      this.attempt(() => refuse(`The identifier ${model.objectName}.${property} is not a string.`, declared));
    }
    const name = declared?.name ?? property ?? IDENTIFIER_COLUMN;
    const length = name === IDENTIFIER_COLUMN ? 40 : 255;
    this.#addColumn(model, name, 'identifier', { length, ...declared, type: 'string', nullable: false });
    if (hierarchy.models.length === 1 && !definition.inheritance) return;
    const discriminator = definition.discriminatorColumn ?? DISCRIMINATOR_COLUMN;
    hierarchy.discriminator = this.#addColumn(model, discriminator, discriminator, { type: 'string' });
  }

  #addProperties(model: EntityModel, inverseSides: boolean): void {
    for (const [name, property] of model.parent?.properties ?? []) model.properties.set(name, property);
    for (const [name, definition] of Object.entries(model.definition.properties)) {
      if (inverseSides !== ('relation' in definition && definition.mappedBy !== undefined)) continue;
      const property = this.attempt(() => this.#property(model, name, definition));
      if (property) model.properties.set(name, property);
      else this.#faulty.add(definition);
    }
  }

  #property(model: EntityModel, name: string, definition: PropertyDefinition): Field | Embedded | Relation | undefined {
    if ('relation' in definition) return this.#relation(model, name, definition);
    if (name !== model.identifierProperty) return this.#value(model, name, definition);
    return { kind: 'field', name, column: identifierColumnOf(model) };
  }

  #isFaulty(model: EntityModel, name: string): boolean {
    return ancestryOf(model).some(
      ({ definition }) => definition.faultyProperties?.includes(name) || this.#faulty.has(definition.properties[name]!),
    );
  }

  #value(
    model: EntityModel,
    name: string,
    definition: ColumnDefinition | EmbeddedDefinition,
    prefix = '',
  ): Field | Embedded {
    const columnName = prefix + (definition.name ?? name);
    if (!('embeds' in definition)) {
      return { kind: 'field', name, column: this.#addColumn(model, columnName, name, definition) };
    }
    const properties = Object.entries(definition.properties).map(([innerName, inner]) => {
      const innerDefinition = definition.nullable ? { ...inner, nullable: true } : inner;
      return this.#value(model, innerName, innerDefinition, columnName && `${columnName}_`);
    });
    return { kind: 'embedded', name, definition, properties };
  }

  #addColumn(model: EntityModel, columnName: string, property: string, definition: ColumnDefinition): Column {
    const { columns } = model.hierarchy;
    const [table, name] = [model.tables.at(-1)!, columnName.toLowerCase()];
    const description = `${model.objectName}.${property}`;
    // Siblings in one table may share a column.
    for (const other of columns.filter((column) => column.table === table && column.name === name)) {
      if (ancestryOf(model).includes(this.#declaredBy.get(other)!) || other.definition.type !== definition.type) {
        refuse(`The column ${name} of ${description} is taken.`, definition, 'Name it with @column({ name }).');
      }
    }
    const codec = codecFor(definition, description, this.storage);
    const column = { table, name, index: columns.length, definition, codec };
    columns.push(column);
    this.#declaredBy.set(column, model);
    return column;
  }

  #relation(owner: EntityModel, name: string, definition: RelationDefinition): Relation | undefined {
    const description = `${owner.objectName}.${name}`;
    const target = [...this.#models.values()].find((model) => model.objectName === definition.target);
    if (!target) refuse(`${description} refers to ${definition.target}, which is not an entity.`, definition);
    if (definition.mappedBy && this.#isFaulty(target, definition.mappedBy)) return undefined;
    const cascade = definition.cascade ?? defaultCascade(owner, name, definition, target);
    const canOrphan = definition.relation !== 'manyToOne' || target.definition.orphanRemoval === true;
    return {
      kind: 'relation',
      name,
      description,
      definition,
      owner,
      target,
      storage: definition.mappedBy
        ? inverseStorage(description, definition, owner, target)
        : this.#owningStorage(owner, name, definition, target),
      isToMany: definition.relation.endsWith('Many'),
      isShared: definition.relation.startsWith('many'),
      cascadesPersist: cascade.includes('persist'),
      cascadesRemove: cascade.includes('remove') || definition.orphanRemoval === true,
      removesOrphans: definition.orphanRemoval ?? (canOrphan && cascade.includes('remove')),
    };
  }

  #owningStorage(
    owner: EntityModel,
    name: string,
    definition: RelationDefinition,
    target: EntityModel,
  ): RelationStorage {
    const { relation, joinTable, nullable = true, location } = definition;
    if (relation.endsWith('One')) {
      const { length } = identifierColumnOf(target).definition;
      const key = { type: 'string', length, nullable, unique: definition.unique ?? relation === 'oneToOne' } as const;
      return { kind: 'column', column: this.#addColumn(owner, definition.name ?? name, name, { ...key, location }) };
    }
    return joinTableOf(owner.definition, name, target.definition, joinTable);
  }
}

const OWNING_KINDS = { oneToOne: 'oneToOne', oneToMany: 'manyToOne', manyToMany: 'manyToMany', manyToOne: '' };

function inverseStorage(
  description: string,
  definition: RelationDefinition,
  owner: EntityModel,
  target: EntityModel,
): RelationStorage {
  const owning = target.properties.get(definition.mappedBy!);
  const kind = OWNING_KINDS[definition.relation];
  const isOwning = owning?.kind === 'relation' && owning.definition.relation === kind && !owning.definition.mappedBy;
  if (!isOwning || owning.target.hierarchy !== owner.hierarchy) {
    const reason = `${description} is mapped by ${target.objectName}.${definition.mappedBy}, which is no ${kind} relation back to it.`;
    refuse(reason, definition, owning ? undefined : didYouMean(definition.mappedBy!, target.propertyNames));
  }
  const { storage } = owning;
  if (storage.kind !== 'joinTable') return { kind: 'inverseColumn', column: storage.column, owning };
  return { ...storage, ownerColumn: storage.targetColumn, targetColumn: storage.ownerColumn };
}

/** Removal never cascades by default from a part back to what holds it. */
function defaultCascade(
  owner: EntityModel,
  name: string,
  definition: RelationDefinition,
  target: EntityModel,
): Cascade {
  const cascade = target.definition.cascade ?? [];
  const holdsOwner = (other: unknown): boolean => (other as RelationDefinition).mappedBy === name;
  const leadsBack =
    definition.relation === 'manyToOne'
      ? ancestryOf(target).some((model) => Object.values(model.definition.properties).some(holdsOwner))
      : definition.relation !== 'oneToMany' && definition.mappedBy && owner.definition.cascade?.includes('remove');
  return leadsBack ? cascade.filter((operation) => operation !== 'remove') : cascade;
}

function indexedPropertiesOf({ definition }: EntityModel): string[] {
  return [...(definition.identity ?? []), ...(definition.indexes ?? []).flatMap((one) => one.properties)];
}

function checkIndexed(model: EntityModel, name: string): void {
  const property = model.properties.get(name);
  if (property && columnsOf(property).length > 0) return;
  const reason = `${model.objectName}.${name} has no column, so it cannot be part of an index or the identity.`;
  refuse(reason, model.definition, didYouMean(name, model.propertyNames));
}

function ancestryOf(model: EntityModel): EntityModel[] {
  return model.parent ? [...ancestryOf(model.parent), model] : [model];
}

function refuse(reason: string, { location }: { location?: SourceLocation }, hint?: string): never {
  throw persistenceError('ENTITY_MAPPING', reason, { ...location, hint });
}
