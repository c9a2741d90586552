// Entity definitions with every name resolved and every default filled in.
import type { Class } from '../../../base/values/index.ts';
import type {
  ColumnDefinition,
  EmbeddedDefinition,
  EntityDefinition,
  RelationDefinition,
} from './entity-definition.ts';
import type { Codec } from './values/column-codecs.ts';

/** What the rest of the framework knows about an entity class. */
export interface EntityType {
  readonly objectName: string;
  readonly type: Class;
  readonly identityProperties: readonly string[];
  readonly propertyNames: readonly string[];
  /** @internal */
  readonly properties: ReadonlyMap<string, Property>;
}

export interface Column {
  readonly table: string;
  readonly name: string;
  /** The place in the rows of its hierarchy. */
  readonly index: number;
  readonly definition: ColumnDefinition;
  readonly codec: Codec;
}

export interface Field {
  readonly kind: 'field';
  readonly name: string;
  readonly column: Column;
}

export interface Embedded {
  readonly kind: 'embedded';
  readonly name: string;
  readonly definition: EmbeddedDefinition;
  readonly properties: readonly (Field | Embedded)[];
}

export interface JoinTable {
  readonly kind: 'joinTable';
  readonly table: string;
  readonly ownerColumn: string;
  readonly targetColumn: string;
}

export type RelationStorage =
  | { readonly kind: 'column'; readonly column: Column }
  | { readonly kind: 'inverseColumn'; readonly column: Column; readonly owning: Relation }
  | JoinTable;

export interface Relation {
  readonly kind: 'relation';
  readonly name: string;
  readonly description: string;
  readonly definition: RelationDefinition;
  readonly owner: EntityModel;
  readonly target: EntityModel;
  readonly storage: RelationStorage;
  readonly isToMany: boolean;
  /** Whether several owners may have the same target. */
  readonly isShared: boolean;
  readonly cascadesPersist: boolean;
  readonly cascadesRemove: boolean;
  readonly removesOrphans: boolean;
}

export type Property = Field | Embedded | Relation;

/** An entity and its subclasses. They share identifiers, and are read as rows of one shape. */
export interface Hierarchy {
  /** The topmost first. */
  readonly models: EntityModel[];
  /** The identifier first. */
  readonly columns: Column[];
  discriminator: Column | undefined;
}

export interface EntityModel extends EntityType {
  readonly definition: EntityDefinition;
  readonly hierarchy: Hierarchy;
  readonly parent: EntityModel | undefined;
  /** Where an instance is stored, the topmost entity's table first and its own last. */
  readonly tables: readonly string[];
  readonly discriminatorValue: string;
  /** Itself and its subclasses, as far as they are not abstract. */
  readonly concreteModels: EntityModel[];
  /** Inherited ones too. */
  readonly properties: Map<string, Property>;
  readonly relations: Relation[];
  readonly identifierProperty: string | undefined;
  readonly versionProperty: string | undefined;
}

export function identifierColumnOf(model: EntityModel): Column {
  return model.hierarchy.columns[0]!;
}

/** The columns that a property has in its entity's tables. */
export function columnsOf(property: Property): Column[] {
  if (property.kind === 'field') return [property.column];
  if (property.kind === 'embedded') return property.properties.flatMap(columnsOf);
  return property.storage.kind === 'column' ? [property.storage.column] : [];
}
