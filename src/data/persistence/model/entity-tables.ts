import {
  identityIndexNameOf,
  TableDraft,
  type Dialect,
  type Key,
  type Links,
  type Table,
} from '../../database/index.ts';
import {
  columnsOf,
  identifierColumnOf,
  type Column,
  type EntityModel,
  type JoinTable,
  type Relation,
} from './entity-model.ts';
import { DISCRIMINATOR_COLUMN, joinTableOf } from './naming.ts';

/** The tables that the entities need. */
export function entityTables(dialect: Dialect, models: readonly EntityModel[]): Table[] {
  const tables = new Map<string, TableDraft>();
  const draft = (name: string, primaryKey: readonly string[]): TableDraft => {
    if (!tables.has(name)) tables.set(name, new TableDraft(dialect, name, primaryKey));
    return tables.get(name)!;
  };
  const formerLinks = new Map(models.flatMap((model) => model.relations.flatMap((one) => formerLinksOf(dialect, one))));
  for (const model of models) {
    const table = draft(model.tables.at(-1)!, [identifierColumnOf(model).name]);
    addEntity(table, model, formerLinks);
    for (const relation of model.relations) {
      const { storage, owner, definition } = relation;
      if (storage.kind !== 'joinTable' || owner !== model || definition.mappedBy) continue;
      addJoinTable(draft(storage.table, [storage.ownerColumn, storage.targetColumn]), storage, relation);
    }
  }
  return [...tables.values()];
}

function addEntity(table: TableDraft, model: EntityModel, formerLinks: ReadonlyMap<Column, Links>): void {
  const { parent, definition, hierarchy, properties } = model;
  const identifier = identifierColumnOf(model);
  const sharesTable = parent?.tables.length === model.tables.length;
  table.addColumn(identifier.name, identifier.definition);
  if (parent && !sharesTable) table.addForeignKey(identifier.name, keyOf(hierarchy.models[0]!), 'CASCADE');
  for (const property of Object.keys(definition.properties).map((name) => properties.get(name)!)) {
    for (const column of columnsOf(property)) {
      const columnDefinition = sharesTable ? { ...column.definition, nullable: true } : column.definition;
      const needsValue = sharesTable && property.kind !== 'relation' && !column.definition.nullable;
      table.addColumn(column.name, columnDefinition, {
        requiredFor: needsValue ? model.concreteModels.map((one) => one.discriminatorValue) : undefined,
        text: emptyJsonOf(column),
        formerLinks: formerLinks.get(column),
      });
      if (property.kind === 'relation' && hasOneTarget(column, model))
        table.addForeignKey(column.name, keyOf(property.target), property.definition.onDelete);
    }
  }
  if (!parent) addDiscriminator(table, model);
  const columnNamesOf = (names: readonly string[]): string[] =>
    names.flatMap((name) =>
      columnsOf(properties.get(name)!).flatMap((one) => (one.table === table.name ? one.name : [])),
    );
  // As in Flow, a unique index of the entity's own takes the place of the identity's.
  if (definition.identity?.length && !definition.indexes?.some((index) => index.unique)) {
    const name = sharesTable ? undefined : identityIndexNameOf(table.name);
    table.addIndex(columnNamesOf(model.identityProperties), true, name);
  }
  for (const index of definition.indexes ?? []) table.addIndex(columnNamesOf(index.properties), index.unique);
}

/** Rows that are older than the first subclass are of the topmost class, or of the only one that can have rows. */
function addDiscriminator(table: TableDraft, root: EntityModel): void {
  const { discriminator, models } = root.hierarchy;
  const [only, ...others] = root.concreteModels;
  const first = only?.tables.length === 1 && others.length === 0 ? only : root;
  const values = [...new Set([first, ...models].map((model) => model.discriminatorValue))];
  table.discriminator = { column: discriminator?.name ?? DISCRIMINATOR_COLUMN, values };
  if (discriminator) table.addColumn(discriminator.name, discriminator.definition, { text: values[0] });
}

/** A list is the default. */
function emptyJsonOf({ definition: { type, holds } }: Column): string | undefined {
  const isObject = holds && !holds.kinds.has('list') && (holds.kinds.has('object') || holds.kinds.has('instance'));
  return type === 'json' && isObject ? '{}' : undefined;
}

/** The join table that a collection would have without its back reference. */
function formerLinksOf(dialect: Dialect, { storage, isToMany, owner, name, target }: Relation): [Column, Links][] {
  if (storage.kind !== 'inverseColumn' || !isToMany) return [];
  const { table, ownerColumn, targetColumn } = joinTableOf(owner.definition, name, target.definition);
  return [[storage.column, { table, owner: ownerColumn, member: dialect.ddl.storedName(targetColumn, []) }]];
}

/** Sibling classes may use one column for relations to different entities, which no foreign key can express. */
function hasOneTarget({ table, name }: Column, { hierarchy }: EntityModel): boolean {
  const sharing = hierarchy.models
    .flatMap((model) => model.relations)
    .filter((relation) => columnsOf(relation).some((column) => column.table === table && column.name === name));
  return new Set(sharing.map(({ target }) => keyOf(target).join())).size === 1;
}

function addJoinTable(table: TableDraft, { ownerColumn, targetColumn }: JoinTable, relation: Relation): void {
  const onDelete = relation.definition.onDelete ?? (relation.isShared ? undefined : 'CASCADE');
  table.addColumn(ownerColumn, { ...identifierColumnOf(relation.owner).definition, unique: false });
  table.addColumn(targetColumn, { ...identifierColumnOf(relation.target).definition, unique: !relation.isShared });
  table.addForeignKey(ownerColumn, keyOf(relation.owner), onDelete);
  table.addForeignKey(targetColumn, keyOf(relation.target), onDelete);
}

function keyOf(model: EntityModel): Key {
  return [model.tables.at(-1)!, identifierColumnOf(model).name];
}
