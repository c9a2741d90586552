import { shortened, TableDraft, type Dialect, type Key, type Table } from '../../database/index.ts';
import { columnsOf, identifierColumnOf, type EntityModel, type JoinTable, type Relation } from './entity-model.ts';

/** The tables that the entities need. */
export function entityTables(dialect: Dialect, models: readonly EntityModel[]): Table[] {
  const tables = new Map<string, TableDraft>();
  const draft = (name: string, primaryKey: readonly string[]): TableDraft => {
    if (!tables.has(name)) tables.set(name, new TableDraft(dialect, name, primaryKey));
    return tables.get(name)!;
  };
  for (const model of models) {
    const table = draft(model.tables.at(-1)!, [identifierColumnOf(model).name]);
    addEntity(table, model);
    for (const relation of model.relations) {
      const { storage, owner, definition } = relation;
      if (storage.kind !== 'joinTable' || owner !== model || definition.mappedBy) continue;
      addJoinTable(draft(storage.table, [storage.ownerColumn, storage.targetColumn]), storage, relation);
    }
  }
  return [...tables.values()];
}

function addEntity(table: TableDraft, model: EntityModel): void {
  const { parent, definition, hierarchy, properties } = model;
  const identifier = identifierColumnOf(model);
  const sharesTable = parent?.tables.length === model.tables.length;
  table.addColumn(identifier.name, identifier.definition);
  if (parent && !sharesTable) table.addForeignKey(identifier.name, keyOf(hierarchy.models[0]!), 'CASCADE');
  for (const property of Object.keys(definition.properties).map((name) => properties.get(name)!)) {
    for (const column of columnsOf(property)) {
      table.addColumn(column.name, sharesTable ? { ...column.definition, nullable: true } : column.definition);
      if (property.kind === 'relation')
        table.addForeignKey(column.name, keyOf(property.target), property.definition.onDelete);
    }
  }
  if (!parent && hierarchy.discriminator)
    table.addColumn(hierarchy.discriminator.name, hierarchy.discriminator.definition);
  const columnNamesOf = (names: readonly string[]): string[] =>
    names.flatMap((name) =>
      columnsOf(properties.get(name)!).flatMap((one) => (one.table === table.name ? one.name : [])),
    );
  // As in Flow, a unique index of the entity's own takes the place of the identity's.
  if (definition.identity?.length && !definition.indexes?.some((index) => index.unique)) {
    const name = sharesTable ? undefined : shortened(`flow_identity_${table.name}`);
    table.addIndex(columnNamesOf(model.identityProperties), true, name);
  }
  for (const index of definition.indexes ?? []) table.addIndex(columnNamesOf(index.properties), index.unique);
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
