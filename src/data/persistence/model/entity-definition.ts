// Plain data that says what is stored. The application's definitions come from reflection, the framework's are literals.
import type { SourceLocation } from '../../../base/errors/index.ts';
import type { Class, Dictionary } from '../../../base/values/index.ts';
import type { ColumnOptions, ColumnType } from '../../database/index.ts';
import type { ValueShape } from './values/value-shape.ts';

export type Orderings = Readonly<Dictionary<'ASC' | 'DESC'>>;

export type Cascade = readonly ('persist' | 'remove')[];

export interface RelationOptions {
  /** The field of the other entity that owns the relation. */
  readonly mappedBy?: string;
  /** Defaults to both when the other entity has no repository, else to neither. */
  readonly cascade?: Cascade;
  /** Whether an entity is removed when it leaves the relation. Defaults to whether `remove` cascades. */
  readonly orphanRemoval?: boolean;
  readonly orderBy?: Orderings;
  readonly onDelete?: 'CASCADE' | 'SET NULL';
  readonly joinTable?: { readonly name?: string; readonly ownerColumn?: string; readonly targetColumn?: string };
}

export interface IndexOptions {
  readonly properties: readonly string[];
  readonly unique?: boolean;
}

export interface EntityOptions {
  readonly table?: string;
  /** On the topmost entity of a hierarchy. Defaults to `singleTable` when it has subclasses. */
  readonly inheritance?: 'singleTable' | 'joined';
  /** On the topmost entity of a hierarchy. Defaults to `dtype`. */
  readonly discriminatorColumn?: string;
  /** What the discriminator column holds for this class. */
  readonly discriminatorValue?: string;
  readonly indexes?: readonly IndexOptions[];
}

interface FieldDefinition {
  /** Whether the field is undefined, rather than null, when nothing is stored. */
  readonly optional?: boolean;
  readonly location?: SourceLocation;
}

export interface ColumnDefinition extends FieldDefinition, ColumnOptions {
  readonly type: ColumnType;
  /** What the field's type says about its values. Without it, they are the usual ones of the column's type. */
  readonly holds?: ValueShape;
  /** For a definition without a shape: reads a `bigint` or `decimal` as a number. */
  readonly asNumber?: boolean;
}

export interface EmbeddedDefinition extends FieldDefinition, Pick<ColumnOptions, 'name' | 'nullable'> {
  readonly embeds: Class;
  readonly constructorParameters: readonly string[];
  readonly properties: Readonly<Dictionary<ColumnDefinition | EmbeddedDefinition>>;
}

export type RelationKind = 'manyToOne' | 'oneToOne' | 'oneToMany' | 'manyToMany';

export interface RelationDefinition
  extends FieldDefinition, RelationOptions, Pick<ColumnOptions, 'name' | 'nullable' | 'unique'> {
  readonly relation: RelationKind;
  /** The other entity's object name. */
  readonly target: string;
  /** Whether the field holds a `Collection` or `Ref`. */
  readonly lazy?: boolean;
  /** Whether its type excludes null. The column allows it all the same, unless `nullable` says otherwise. */
  readonly required?: boolean;
}

export type PropertyDefinition = ColumnDefinition | EmbeddedDefinition | RelationDefinition;

export interface EntityDefinition extends EntityOptions {
  readonly type: Class;
  readonly objectName: string;
  /** The class name from which Flow derives table and column names. Defaults to the object name. */
  readonly flowName?: string;
  /** Without those of an entity that this one extends. */
  readonly properties: Readonly<Dictionary<PropertyDefinition>>;
  /** Those left out for a mistake, which only `millrace check` and `millrace build` read past. */
  readonly faultyProperties?: readonly string[];
  readonly identity?: readonly string[];
  /** The property that holds the identifier, if any does. */
  readonly identifier?: string | undefined;
  /** The property that counts changes, for optimistic locking. */
  readonly version?: string | undefined;
  /** What cascades to this entity unless a relation says otherwise. Defaults to nothing. */
  readonly cascade?: Cascade;
  /** Whether it is removed when a many-to-one relation lets go of it too, which is otherwise never the case. */
  readonly orphanRemoval?: boolean;
  readonly abstract?: boolean;
  readonly constructorParameters?: readonly string[];
  readonly location?: SourceLocation;
}
