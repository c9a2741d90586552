import type { ColumnDefinition, TableDefinition } from './entity-definition.ts';
import {
  columnsOf,
  identifierColumnOf,
  type EntityModel,
  type JoinTable,
  type Relation,
} from './entity-model.ts';
import { constraintNameOf, shortened } from './naming.ts';
import type { Engine } from '../../database/connection-options.ts';
import { fillerFor, sqlTypeOf } from '../../database/schema/column-types.ts';
import { named, type ForeignKey, type Index, type Table, type TableColumn } from '../../database/schema/table.ts';

const EMPTY_VALUES: Partial<Record<ColumnDefinition['type'], string>> = { json: "'[]'", array: "'a:0:{}'" };

/** The tables that the entities and the framework need. */
export function expectedSchema(
  engine: Engine,
  models: readonly EntityModel[],
  others: readonly TableDefinition[],
): Table[] {
  const tables = new Map<string, TableDraft>();
  const draft = (name: string, primaryKey: readonly string[]): TableDraft => {
    if (!tables.has(name)) tables.set(name, new TableDraft(engine, name, primaryKey));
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
  for (const { name, columns, primaryKey, indexes = [] } of others) {
    const table = draft(name, primaryKey);
    for (const [column, definition] of Object.entries(columns)) table.addColumn(column, definition);
    for (const index of indexes) table.addIndex(index.columns, index.unique);
  }
  return [...tables.values()];
}

function addEntity(table: TableDraft, model: EntityModel): void {
  const { parent, definition, hierarchy, properties } = model;
  const identifier = identifierColumnOf(model);
  const sharesTable = parent?.tables.length === model.tables.length;
  table.addColumn(identifier.name, identifier.definition);
  if (parent && !sharesTable) table.addForeignKey(identifier.name, hierarchy.models[0]!, 'CASCADE');
  for (const property of Object.keys(definition.properties).map((name) => properties.get(name)!)) {
    for (const column of columnsOf(property)) {
      table.addColumn(column.name, sharesTable ? { ...column.definition, nullable: true } : column.definition);
      if (property.kind === 'relation') table.addForeignKey(column.name, property.target, property.definition.onDelete);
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
  table.addForeignKey(ownerColumn, relation.owner, onDelete);
  table.addForeignKey(targetColumn, relation.target, onDelete);
}

class TableDraft implements Table {
  readonly columns: TableColumn[] = [];
  readonly indexes: Index[] = [];
  readonly foreignKeys: ForeignKey[] = [];

  constructor(
    private readonly engine: Engine,
    readonly name: string,
    readonly primaryKey: readonly string[],
  ) {}

  addColumn(name: string, definition: ColumnDefinition): void {
    if (named(this.columns, name)) return;
    const type = sqlTypeOf(this.engine, definition);
    const filler = EMPTY_VALUES[definition.type] ?? fillerFor(type);
    this.columns.push({ name, type, nullable: definition.nullable ?? false, filler });
    if (definition.unique) this.addIndex([name], true);
  }

  addIndex(columns: readonly string[], unique = false, name?: string): void {
    const isKey = columns.join() === this.primaryKey.slice(0, unique ? undefined : columns.length).join();
    const isKnown = this.indexes.some((index) => index.columns.join() === columns.join() && (index.unique || !unique));
    if (isKey || isKnown || columns.length === 0) return;
    this.indexes.push({ name: name ?? constraintNameOf(unique ? 'uniq' : 'idx', this.name, columns), columns, unique });
  }

  addForeignKey(column: string, target: EntityModel, onDelete: string | undefined): void {
    const name = constraintNameOf('fk', this.name, [column]);
    if (named(this.foreignKeys, name)) return;
    const [targetTable, targetColumn] = [target.tables.at(-1)!, identifierColumnOf(target).name];
    this.foreignKeys.push({ name, column, targetTable, targetColumn, onDelete });
    this.addIndex([column]);
  }
}
